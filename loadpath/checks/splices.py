"""Main bars of a column or pile that meet without a lap. A model does not say whether a coupler joins them."""

from collections.abc import Iterable

import numpy as np

from loadpath.checks.trail import unchecked
from loadpath.model.cage import Cage
from loadpath.model.results import CheckResult
from loadpath.model.section import Section
from loadpath.model.section_properties import second_moments


def check_butt(
    kind: str, section: Section, cage: Cage | None, forces: Iterable[tuple[float, float, float]]
) -> list[CheckResult]:
    """`forces` are N, My and Mz. The joint matters once a force lies outside the kern."""
    if cage is None or cage.butt is None or not any(_pulls(section, *each) for each in forces):
        return []
    message = (
        f"Main bars meet without a lap {cage.butt:.0f} mm above its foot, and the section may be in tension. "
        "Lap them or, if couplers join them, give the bars in the settings."
    )
    return [unchecked(f"{kind}.splice", message, "EN 1992-1-1 8.7")]


def _pulls(section: Section, N: float, My: float, Mz: float) -> bool:
    if section.shape == "circle":
        return bool(np.hypot(My, Mz) > N * section.h / 8)
    if section.shape == "rectangle":
        return 6 * (abs(My) / section.h + abs(Mz) / section.b) > N
    slopes = np.linalg.solve(second_moments(section), [[My, My], [Mz, -Mz]])
    return bool(np.abs(np.array(section.outline) @ slopes).max() > N / section.area)
