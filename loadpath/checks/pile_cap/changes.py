"""A cap with one size changed, for trying remedies. Its bars keep their cover."""

from collections.abc import Callable

from loadpath.model.members.pile_cap import PileCap


def lengthened(cap: PileCap, more: float) -> PileCap:
    return _grown(cap, more, 0.0)


def widened(cap: PileCap, more: float) -> PileCap:
    return _grown(cap, 0.0, more)


def enlarged(cap: PileCap, more: float) -> PileCap:
    return _grown(cap, more, more)


def deepened(cap: PileCap, more: float) -> PileCap:
    def raised(z: float) -> float:
        return z + more * (z > cap.height / 2)

    runs = tuple(run._replace(z0=raised(run.z0), z1=raised(run.z1)) for run in cap.reinforcement.runs)
    return _changed(cap, runs, 1 + more / cap.height, height=cap.height + more)


def _grown(cap: PileCap, along: float, across: float) -> PileCap:
    """Half of it at each end. Only what lies beyond the outer piles' centres moves."""
    x = _outward([pile.x for pile in cap.piles], along)
    y = _outward([pile.y for pile in cap.piles], across)
    runs = tuple(run._replace(x0=x(run.x0), x1=x(run.x1), y0=y(run.y0), y1=y(run.y1)) for run in cap.reinforcement.runs)
    length, width = (max(axis) - min(axis) for axis in zip(*cap.outline, strict=True))
    outline = tuple((x(corner[0]), y(corner[1])) for corner in cap.outline)
    return _changed(cap, runs, (1 + along / length) * (1 + across / width), outline=outline)


def _outward(piles: list[float], more: float) -> Callable[[float], float]:
    low, high = min(piles), max(piles)
    return lambda place: place + more / 2 * ((place > high) - (place < low))


def _changed(cap: PileCap, runs: tuple, heavier: float, **fields: object) -> PileCap:
    cases = tuple(case.heavier(heavier) for case in cap.cases)
    return cap.model_copy(
        update={"reinforcement": cap.reinforcement.model_copy(update={"runs": runs}), "cases": cases, **fields}
    )
