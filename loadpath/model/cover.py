"""The cover that durability asks for, EN 1992-1-1 4.4.1, for a life of 50 years. In mm."""

from pydantic import Field

from loadpath.model.base import Record
from loadpath.model.materials import Concrete, Exposure

ALLOWANCE = 10.0  # delta c_dev as recommended, 4.4.1.3(1)
FACTORY_ALLOWANCE = 5.0  # 4.4.1.3(3), for precast work

# c_min,dur in class S4 (table 4.4N), and the fck from which the class drops by one (table 4.3N).
_DURABILITY = {
    "X0": (10, 30), "XC1": (15, 30), "XC2": (25, 35), "XC3": (25, 35), "XC4": (30, 40),
    "XD1": (35, 40), "XS1": (35, 40), "XD2": (40, 40), "XS2": (40, 45), "XD3": (45, 45), "XS3": (45, 45),
}  # fmt: skip
# Frost and chemical attack set no cover of their own, 4.4.1.2(12), but imply the wetness or the salt of these classes.
_IMPLIED = {"XF1": "XC4", "XF2": "XD1", "XF3": "XC4", "XF4": "XD3", "XA1": "XC2", "XA2": "XC2", "XA3": "XC2"}
_CLASS_STEP = 5.0
_LEAST = 10.0  # (4.2)


class KnownCover(Record):
    """A cover that the model or the settings give, with all that decides whether it is enough."""

    check_id: str
    cover: float = Field(description="To the outermost bar")
    exposure: Exposure
    concrete: Concrete
    is_slab: bool = False
    precast: bool = False
    element: int = Field(0, description="Which of the member's GlobalIds has this cover")
    measured: bool = Field(False, description="From modelled bars, and not stated")


def c_min_dur(exposure: Exposure, concrete: Concrete, *, is_slab: bool = False) -> float:
    """Returns the least cover for durability. A strong grade and a slab each lower the structural class by one."""
    in_class_S4, strong = _DURABILITY[_IMPLIED.get(exposure, exposure)]
    classes_lower = (concrete.f_ck >= strong) + is_slab
    return max(in_class_S4 - _CLASS_STEP * classes_lower, _LEAST)
