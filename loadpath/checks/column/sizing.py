"""Chooses the least symmetric layout of bars that a column needs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from loadpath.checks.codes.ec2 import anchorage, column_detailing
from loadpath.checks.column.cases import Case
from loadpath.checks.column.strength import Strength
from loadpath.checks.column.trial import Trial
from loadpath.model.cage import bar_positions, laid_out
from loadpath.model.code import DesignCode
from loadpath.model.materials import bar_area
from loadpath.model.members.column import Column
from loadpath.model.section import Section
from loadpath.model.section_properties import within

Layout: TypeAlias = tuple[int, float]  # count and diameter

_DIAMETERS = (12.0, 16.0, 20.0, 25.0, 32.0, 40.0)
_WIDEST_GAP = 400.0
_USUAL_GAP = 100.0  # bars stand closer only where thicker ones cannot give enough steel
_LEAST_STEP = 1.02  # from one layout's area to the next
_MOST_BARS = 200
_ONE_CALL = 40  # so few candidates cost less in one call of the solver than in several


def link_diameter(column: Column, bar: float) -> float:
    """Of the links that the column has, or else of those that we choose."""
    if column.cage and column.cage.links:
        return column.cage.links.diameter
    return 8.0 if bar <= 32 else 10.0


def with_layout(column: Column, cases: list[Case], layout: Layout, code: DesignCode) -> Trial:
    count, size = layout
    bars = laid_out(column.section, (size,) * count, column.cover + link_diameter(column, size))
    return Trial(column, cases, bars, code, sized=True)


def layouts(column: Column, cases: Sequence[Case], code: DesignCode) -> list[Layout]:
    """Those that meet 9.5.2 and 8.2, from the least steel to the most. Empty if no bars fit."""
    cover = column.cover + link_diameter(column, 0)
    fitting = _fitting(column.section, cover, code.column_least_bar, code.round_column_bars)
    f_yd = (column.cage or column.steel).f_yk / code.gamma_s
    least = column_detailing.A_smin(max(case.N for case in cases), f_yd, column.section.area)
    return [(count, size) for area, count, size in fitting if area >= least] or [entry[1:] for entry in fitting[-1:]]


def size(columns: Sequence[tuple[Column, list[Case]]], code: DesignCode) -> list[Trial]:
    """The least layout that holds, or else the one with most steel. Every column must have room for bars.

    The search runs on each column's worst load case alone. Its result is then tried on all cases, and where another
    case fails, the search goes on from there.
    """
    ladders = [layouts(column, cases, code) for column, cases in columns]
    rungs = [0] * len(columns)
    trials = [with_layout(*column, ladder[0], code) for column, ladder in zip(columns, ladders, strict=True)]
    open_ = [number for number, ladder in enumerate(ladders) if len(ladder) > 1]
    while open_:
        strength = Strength([trials[number] for number in open_])
        failing = {
            number: replace(trials[number], cases=[trials[number].cases[case]])
            for number, holds, case in zip(open_, strength.holds, strength.worst_cases(), strict=True)
            if not holds
        }

        def candidate(number: int, rung: int, failing: dict[int, Trial] = failing) -> Trial:
            return with_layout(failing[number].column, failing[number].cases, ladders[number][rung], code)

        found = least_holding({number: (rungs[number], len(ladders[number]) - 1) for number in failing}, candidate)
        for number, rung in found.items():
            rungs[number], trials[number] = rung, with_layout(*columns[number], ladders[number][rung], code)
        open_ = [number for number in found if rungs[number] < len(ladders[number]) - 1 and len(columns[number][1]) > 1]
    return trials


def least_holding(ranges: dict[int, tuple[int, int]], candidate: Callable[[int, int], Trial]) -> dict[int, int]:
    """Bisects many ranges at once. Each runs from a rung that fails to one that is returned if no lower one holds."""
    ranges = dict(ranges)
    holds: dict[tuple[int, int], bool] = {}
    while middles := [(number, (low + high) // 2) for number, (low, high) in ranges.items() if high - low > 1]:
        if middles[0] not in holds:
            between = [(number, rung) for number, (low, high) in ranges.items() for rung in range(low + 1, high)]
            asked = between if len(between) <= _ONE_CALL else middles
            holds |= zip(asked, Strength([candidate(*each) for each in asked]).holds, strict=True)
        for number, rung in middles:
            low, high = ranges[number]
            ranges[number] = (low, rung) if holds[number, rung] else (rung, high)
    return {number: high for number, (_, high) in ranges.items()}


@lru_cache(maxsize=8192)
def _fitting(section: Section, cover: float, least_bar: float, round_bars: int) -> list[tuple[float, int, float]]:
    """Area, count and diameter. Of two layouts with nearly the same area, the one with fewer bars stays."""
    most = column_detailing.A_smax(section.area)
    sizes = [size for size in _DIAMETERS if size >= least_bar]
    if section.area < 4 * bar_area(12) / column_detailing.GREATEST_RATIO:
        sizes = [size for size in (8.0, 10.0) if size >= least_bar]

    def spaced(gap: float) -> list[tuple[float, int, float]]:
        return sorted(
            (count * bar_area(size), count, size)
            for size in sizes
            for count in _counts(section, size, max(cover, size) + size / 2, gap, round_bars, most)
        )

    options = spaced(_USUAL_GAP)
    if not options or options[-1][0] * _LEAST_STEP < most:
        options += [option for option in spaced(0.0) if not options or option > options[-1]]
    kept: list[tuple[float, int, float]] = []
    for option in options:
        if not kept or option[0] > _LEAST_STEP * kept[-1][0]:
            kept.append(option)
        elif option[1] < kept[-1][1]:
            kept[-1] = option
    return kept


def _counts(section: Section, size: float, inset: float, gap: float, round_bars: int, A_smax: float) -> Sequence[int]:
    h, b, most = section.h - 2 * inset, section.b - 2 * inset, min(int(A_smax / bar_area(size)), _MOST_BARS)
    closest = size + anchorage.clear_spacing_min(size)
    if b < closest:
        return ()
    gap = max(gap, closest)
    if section.shape == "circle":
        fewest = max(round_bars, 6 if section.h >= 300 else 4, math.ceil(math.pi * h / _WIDEST_GAP))
        fewest += fewest % 2
        fit = int(math.pi / math.asin(closest / h))
        return range(fewest, min(most, fit, max(int(math.pi * h / gap), fewest)) + 1, 2)
    if section.shape == "rectangle":
        # A square cage should be right whichever way it is put in.
        step = 4 if section.h - section.b < 1 and gap > closest else 2
        fewest = 2 * (math.ceil(h / _WIDEST_GAP) + math.ceil(b / _WIDEST_GAP))
        return range(fewest, min(most, max(2 * (max(int(h / gap), 1) + max(int(b / gap), 1)), fewest)) + 1, step)
    perimeter = section.polygon().exterior.length - 8 * inset
    fewest = max(len(section.outline) if len(section.outline) <= 12 else 6, math.ceil(perimeter / _WIDEST_GAP), 4)
    counts = range(fewest, min(most, max(int(perimeter / gap), fewest)) + 1, 2 * (1 + int(perimeter / 4000)))
    return [count for count in counts if _fit(section, count, size, inset, closest)]


def _fit(section: Section, count: int, size: float, inset: float, closest: float) -> bool:
    points = bar_positions(section, count, inset)
    if not len(points) or not within(section, points[:, 0], points[:, 1], -size).all():
        return False
    return bool(np.linalg.norm(points[:, None] - points, axis=2)[np.triu_indices(count, 1)].min() >= closest)
