import random
import tomllib

import pytest

from loadpath.model.errors import InputError
from loadpath.workers.records import Options
from loadpath.workers.settings_text import checked, edited, in_force, still_needed
from loadpath.workers.toml_edit import with_values

WRITTEN = """\
# Harbour block

# the courtyard
[[member]]
match = "Deck # 1"   # paved
imposed_kN_m2 = 5

[loads]
finishes_kN_m2 = 1.50  # screed

# the weak one
[[member]]
match = "C1"
concrete = "C20/25"
"""


def test_an_edit_touches_only_its_own_lines():
    values = tomllib.loads(WRITTEN)
    values["member"][0]["match"] = "Deck # 2"
    values["member"].append({"match": 'Wall "A"', "kind": "weight"})
    values["loads"]["imposed_kN_m2"] = 4
    values |= {"code": "EC2-NL", "wind": {"area": "II"}}
    expected = (
        WRITTEN.replace("# 1", "# 2")
        .replace("block\n", 'block\ncode = "EC2-NL"\n')
        .replace("screed\n", "screed\nimposed_kN_m2 = 4\n")
    )
    expected += '\n[[member]]\nmatch = "Wall \\"A\\""\nkind = "weight"\n\n[wind]\narea = "II"\n'
    assert with_values(WRITTEN, values) == expected
    assert with_values(WRITTEN.replace("\n", "\r\n"), values) == expected.replace("\n", "\r\n")


def test_removing_an_entry_leaves_the_others_with_their_comments():
    values = tomllib.loads(WRITTEN)
    del values["member"][0]
    assert with_values(WRITTEN, values).endswith(WRITTEN[WRITTEN.index("[loads]") :])


LAYOUTS = """\
loads.use = "office"  # first
defaults = { concrete = "C30/37" }
code = '''
EC2'''
[[wind.force]]  # second
at = [
  [1, 2],  # ]
]
[[pile_wall]]
match = "a"
[[pile_wall.layer]]
name = "x"
[analysis]
# third
[[pile_wall]]
match = "b"
"""


@pytest.mark.parametrize("seed", range(40))
def test_any_edit_of_any_layout_is_made_in_place(seed):
    chance, values = random.Random(seed), tomllib.loads(LAYOUTS)
    walls = values["pile_wall"]
    for table in (values, *(values[key] for key in ("loads", "defaults", "wind", "analysis")), *walls):
        for key, value in (("n", 1.5), ("inner", {"a": "\x7f"}), ("layer", [{"name": "x"}, {"name": "y"}])):
            table |= {key: value} if chance.random() < 0.4 else {}
    walls.insert(chance.randrange(3), {"match": "c", "layer": [{"name": "z"}]})
    text = with_values(LAYOUTS, values)
    assert tomllib.loads(text) == values
    assert 0 < text.index("# first") < text.index("# second") < text.index("# third")


def test_the_code_and_loads_of_an_upload_are_written_into_its_settings():
    text = in_force(WRITTEN.encode("utf-16"), Options(finishes_kN_m2=2))
    assert text == WRITTEN.replace("1.50", "2.0")
    needed = still_needed(WRITTEN.encode(), Options(finishes_kN_m2=2, code="EC2-NL"))
    assert Options.model_validate_json(needed) == Options(code="EC2-NL")


def test_the_default_code_is_not_added_by_an_edit():
    assert edited(b"# mine\n", Options(), b'code = "EC2"\n[fire]\nminutes = 60') == "# mine\n\n[fire]\nminutes = 60\n"


@pytest.mark.parametrize("text", ['code = "EC9"', '[checks]\nkinds = ["colum"]', "[loads]\nimposed = 2", "# Фундамент"])
def test_a_fault_is_found_without_a_model(text):
    with pytest.raises(InputError):
        checked(text.encode("cp1251"))
