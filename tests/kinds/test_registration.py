import pytest

import loadpath
from loadpath.kinds import all_kinds
from loadpath.model.members.traits import all_traits
from tests.mapping.buildings import table


def narrowed(folder, *kinds, without=()):
    settings = loadpath.Settings.model_validate({"checks": {"kinds": kinds}})
    return loadpath.check(table(without).write(folder / "model.ifc"), config=settings)


def test_traits_belong_to_registered_kinds():
    assert {"column", "wall_end"} <= set(all_traits()) <= set(all_kinds())


def test_a_run_is_narrowed_to_the_kinds_that_the_settings_name(tmp_path):
    results = narrowed(tmp_path, "slab_column")
    assert [member.kind for member in results.members] == ["slab_column"] * 4
    assert set(results.kinds) == {"slab_column", "load_path"}


def test_an_unknown_kind_is_refused_with_a_suggestion(tmp_path):
    with pytest.raises(loadpath.InputError, match='Did you mean "column"'):
        narrowed(tmp_path, "colum")
