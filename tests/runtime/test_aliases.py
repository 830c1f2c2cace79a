from importlib import import_module

from loadpath.runtime.aliases import MOVED, MOVED_NAMES


def test_an_old_module_name_gives_the_module_that_moved():
    for old, new in MOVED.items():
        assert import_module(f"loadpath.{old}") is import_module(f"loadpath.{new}")
        assert import_module(f"loadpath.{old}").__spec__.name == f"loadpath.{new}"


def test_a_name_that_left_its_module_is_still_found_there():
    for old, names in MOVED_NAMES.items():
        for name, home in names.items():
            assert getattr(import_module(f"loadpath.{old}"), name) is getattr(import_module(f"loadpath.{home}"), name)
