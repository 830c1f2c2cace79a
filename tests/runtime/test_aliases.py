from importlib import import_module

from loadpath.runtime.aliases import MOVED


def test_an_old_module_name_gives_the_module_that_moved():
    for old, new in MOVED.items():
        assert import_module(f"loadpath.{old}") is import_module(f"loadpath.{new}")
        assert import_module(f"loadpath.{old}").__spec__.name == f"loadpath.{new}"
