"""A wall with one size changed, for trying remedies."""

from loadpath.model.members.transfer_wall import TransferWall


def with_thickness(wall: TransferWall, more: float) -> TransferWall:
    """The bars keep their cover, and the supports their size."""
    factor = 1 + more / wall.thickness

    def moved(y: float) -> float:
        return y + more / 2 * ((y > 0) - (y < 0))

    runs = tuple(run._replace(y0=moved(run.y0), y1=moved(run.y1)) for run in wall.reinforcement.runs)
    field = wall.plane_stress
    if field and field.compression:
        field = field.model_copy(
            update={"compression": field.compression.model_copy(update={"stress": field.compression.stress / factor})}
        )
    return wall.model_copy(
        update={
            "thickness": wall.thickness + more,
            "upper_thickness": wall.upper_thickness and wall.upper_thickness * factor,
            "reinforcement": wall.reinforcement.model_copy(update={"runs": runs}),
            "cases": wall.cases if field else tuple(case.heavier(factor) for case in wall.cases),
            "plane_stress": field,
        }
    )


def with_longer_supports(wall: TransferWall, more: float) -> TransferWall:
    """They grow into the span, so that the wall's ends stay where they are."""
    first, last = wall.supports
    more = min(more, (last.x - first.x - (first.length + last.length) / 2) / 4)
    supports = tuple(
        patch.model_copy(update={"x": patch.x + side * more / 2, "length": patch.length + more})
        for patch, side in ((first, 1), (last, -1))
    )
    return wall.model_copy(update={"supports": supports})
