"""One span of a beam that is deep, checked by strut and tie as a low wall."""

from dataclasses import dataclass

from loadpath.checks.deep_members.basis import DEEP_SPAN
from loadpath.checks.runner import Sheet
from loadpath.checks.transfer_wall import check
from loadpath.model.code import DesignCode
from loadpath.model.materials import B500B, C30_37, Concrete, Exposure, Steel
from loadpath.model.members.deep_member import Load, LoadCase, Patch, Reinforcement
from loadpath.model.members.transfer_wall import TransferWall


@dataclass(frozen=True)
class DeepSpan:
    """Pairs are for the start and the end. Forces are the envelope's, in N and mm."""

    span: float  # between the centres of the supports
    height: float
    width: float
    support_lengths: tuple[float, float]
    M_Ed: float  # the greatest sagging moment, plus the mean of the hogging moments at the supports
    V_Ed: tuple[float, float]  # at the centres of the supports
    service_share: float = 0.7  # the service load for cracking, over the ultimate load
    run_on: tuple[float, float] = (0.0, 0.0)  # concrete beyond the outer faces of the supports, for anchorage
    indirect: tuple[bool, bool] = (False, False)  # it hangs in another beam there
    concrete: Concrete = C30_37
    steel: Steel = B500B
    exposure: Exposure = "XC1"
    cover: float = 30.0
    reinforcement: Reinforcement | None = None  # what it leaves out is sized


def is_deep(span: float, height: float) -> bool:
    """EN 1992-1-1 5.3.1(3)."""
    return span < DEEP_SPAN * height


def check_deep_span(beam: DeepSpan, code: DesignCode, prefix: str = "beam") -> Sheet:
    """The checks `tie`, `struts`, `nodes`, `shear`, `anchorage`, `cracking` and `detailing`, and the truss's drawing.

    The bottom tie takes the whole static moment, whatever top bars there are.
    """
    sheet = check(_as_wall(beam), code)
    kept = (one for one in sheet.checks if one.status != "info")
    renamed = [one.model_copy(update={"id": f"{prefix}.{one.id.partition('.')[2]}"}) for one in kept]
    return Sheet(renamed, sheet.drawings)


def _as_wall(beam: DeepSpan) -> TransferWall:
    """Each support's shear is a load at the distance that gives the moment."""
    first = beam.run_on[0] + beam.support_lengths[0] / 2
    places = (first, first + beam.span)
    supports = tuple(
        Patch(name=name, x=x, length=length, width=beam.width, indirect=indirect)
        for name, x, length, indirect in zip(
            ("the start", "the end"), places, beam.support_lengths, beam.indirect, strict=True
        )
    )
    # Shears from different load cases need not balance the moment: both are raised until they do.
    V_start, V_end = (max(V, 1.0) for V in beam.V_Ed)
    shears = [V * max(beam.M_Ed * (1 / V_start + 1 / V_end) / beam.span, 1.0) for V in (V_start, V_end)]
    loads = tuple(
        Load(name="the load", x=x + side * max(beam.M_Ed / V, 1.0), force=V)
        for x, side, V in zip(places, (1, -1), shears, strict=True)
    )
    service = tuple(load.times(beam.service_share) for load in loads)
    return TransferWall(
        length=places[1] + beam.support_lengths[1] / 2 + beam.run_on[1],
        height=beam.height,
        thickness=beam.width,
        supports=supports,
        cases=(LoadCase(loads=loads), LoadCase(situation="characteristic", loads=service)),
        concrete=beam.concrete,
        steel=beam.steel,
        exposure=beam.exposure,
        cover=beam.cover,
        reinforcement=beam.reinforcement or Reinforcement(),
    )
