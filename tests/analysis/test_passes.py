"""What follows the load down once it is known."""

from dataclasses import replace

import pytest
from pytest import approx

from loadpath.analysis.passes import raised_to_rows
from loadpath.analysis.passes.notes import carried_doubts
from loadpath.checks.codes.national import load_code
from loadpath.model.forces import GivenForces
from loadpath.model.settings import Settings
from tests.analysis.takedowns import TEN, Run, flat_slab, run
from tests.mapping.buildings import part


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    """Two columns stand on a slab of four bays by one: UP amid its first bay, and Twin beside C00."""
    model = flat_slab(bays=(4, 1))
    model.column("UP", (3000, 3000), 3000, 6000)
    model.column("Twin", (1500, 1500), 3000, 6000)
    loads = TEN | {"point": [{"on": "UP", "permanent_kN": 100}]}
    return run(model, tmp_path_factory.mktemp("planted"), loads=loads, analysis={"method": "plate"})


@pytest.mark.parametrize("doubted", ["UP", "Twin"])
def test_a_doubt_reaches_the_supports_near_it_whatever_else_they_carry(planted, doubted):
    structure = replace(planted.structure, doubts={part(planted.structure, doubted).id: "in doubt"})
    doubts = carried_doubts(structure, planted.takedown.loads, {})
    found = [doubts[part(structure, name).id] for name in ("C00", "C11", "C40")]
    assert found == ["in doubt", "in doubt", ""]


def test_a_given_force_above_the_derived_one_goes_on_down(planted):
    """1485 kN is 1.35 times 1100 kN, so 1000 kN more goes down, most of it to the four columns round it."""
    column = replace(part(planted.structure, "UP"), given=(GivenForces("UP", "uls", "row 2", N=1485e3),))
    structure = replace(planted.structure, parts={**planted.structure.parts, column.id: column})
    raised = Run(structure, raised_to_rows(planted.takedown, structure, Settings(), load_code()))
    gains = {f"C{i}{j}": raised.force(f"C{i}{j}") - planted.force(f"C{i}{j}") for i in range(5) for j in range(2)}
    assert sum(gains.values()) == approx(1000)
    assert sum(gain * 6 * int(name[1]) for name, gain in gains.items()) == approx(1000 * 3, rel=0.01)
    assert sum(gains[name] for name in ("C00", "C01", "C10", "C11")) > 970
    assert raised.takedown.equilibrium.grounded_kN == approx(planted.takedown.equilibrium.grounded_kN + 1000)
