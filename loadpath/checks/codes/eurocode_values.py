"""For the kinds that have no method of VBC 1995."""

from loadpath.model.code import DesignCode

UNDER_VBC = "Also under VBC 1995 it is checked to EN 1992-1-1 with the Dutch values, with the load factors of the VBC."


def eurocode_values(code: DesignCode) -> tuple[DesignCode, tuple[str, ...]]:
    """The code to check with, and the assumption that says so where it is not the one that was asked for."""
    if code.family != "VBC":
        return code, ()
    return code.model_copy(update={"family": "EC2", "crack_situation": "frequent"}), (UNDER_VBC,)
