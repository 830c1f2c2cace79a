"""Grades of concrete and reinforcing steel, as models and engineers write them."""

import re
from functools import lru_cache

import numpy as np

from loadpath.model.materials import EUROCODE_GRADES, VBC_GRADES, Concrete, Steel

PSI = 0.00689476  # MPa
_LONGEST_TEXT = 500

# A grade stands apart from letters and digits; an underscore separates, as in `beton_C20/25`.
_START = r"(?:(?<![A-Z0-9])|(?<=BETON)|(?<=CONCRETE))"
_END = r"(?![0-9]|[.,][0-9]|\s?(?:MM|CM)\b|\s?[X×]\s?[0-9])"
_PAIR = re.compile(r"(?<![0-9])(?<!L)C\s?(\d{1,3})\s?[/_\-\\ ]\s?(\d{2,3})(?![0-9])")
_BARE_PAIR = re.compile(r"^\s*(\d{2,3})\s?/\s?(\d{2,3})\s*$")
_SLASHED = re.compile(r"C\s?\d\d/\d")
_LIGHTWEIGHT = re.compile(rf"{_START}LC\s?\d")
_CYLINDER = re.compile(rf"{_START}(?:C|H[AMP]?|FCK|F'C)\s?[-=]?\s?(\d\d){_END}")
_CUBE = re.compile(rf"{_START}(?:B|M|RCK)\s?-?(\d\d(?:[.,]5)?){_END}")
_STRESS = re.compile(r"(?<![0-9.,])(\d{1,5}(?:[.,]\d+)?)\s?(MPA|N/MM|PSI|KSI)")
_NOT_CONCRETE = re.compile(r"TIMBER|WOOD|(?<![A-Z])(?:HOUT|HOLZ|BOIS|MADERA|MADEIRA|VUREN|STEEL|STAAL|METAL)(?![A-Z])")
_CONCRETE = re.compile(r"CONCRET|B[EÉ]T[OÃ]|HORMIG")

_CYLINDERS = (8, *(grade.f_ck for grade in EUROCODE_GRADES), 100)
_CUBES = (10, *(grade.f_ck_cube for grade in EUROCODE_GRADES), 115)
_VBC = {grade.f_ck_cube: grade for grade in VBC_GRADES}

_BAR_STEEL = re.compile(
    r"(?<![A-Z0-9])(?P<prefix>FEB|FE\s?E?|BST|BE|DE|B|A|S)\s?-?(?P<f_yk>220|240|250|400|420|450|460|500|550|600)"
    r"(?![0-9])\s?(?P<ductility>[ABC](?![A-Z]))?"
)
_BRAZILIAN_STEEL = re.compile(r"(?<![A-Z0-9])CA\s?-?(25|50|60)(?![0-9])")
_AMERICAN_STEEL = re.compile(r"(?<![A-Z])GR(?:ADE|\.)?\s?(40|60|75|80)(?![0-9])")
_PLAIN_BELOW = 300.0  # MPa; mild steel was rolled without ribs


@lru_cache(maxsize=4096)
def parse_concrete(text: str) -> Concrete | None:
    """The grade in a name such as `beton_C20/25`, `B35`, `HA-25` or `35 MPa`; of several, the weakest."""
    text = text[:_LONGEST_TEXT].upper()
    if is_lightweight(text) or (_NOT_CONCRETE.search(text) and not _CONCRETE.search(text)):
        return None
    if _SLASHED.search(text) and not any(_pairs(text)):
        return None  # C37/30 is a slip of the pen, not C37
    for found in (
        _pairs(text),
        [concrete_of_strength(float(f_ck)) for f_ck in _CYLINDER.findall(text)],
        [_of_cube(_number(cube)) for cube in _CUBE.findall(text)],
        [concrete_of_strength(_in_mpa(value, unit)) for value, unit in _STRESS.findall(text)],
    ):
        if grades := [grade for grade in found if grade]:
            return min(grades, key=lambda grade: grade.f_ck)
    return None


def is_lightweight(text: str) -> bool:
    """Whether a name holds a grade such as LC25/28, which has rules of its own."""
    return bool(_LIGHTWEIGHT.search(text.upper()))


def concrete_of_strength(f_ck: float) -> Concrete | None:
    """The grade with this cylinder strength in MPa, or None if no concrete has it."""
    if not _CYLINDERS[0] <= f_ck <= _CYLINDERS[-1]:
        return None
    f_ck = round(f_ck, 1)
    cube = next((grade.f_ck_cube for grade in VBC_GRADES if grade.f_ck == f_ck), None)
    return _of_pair(f_ck, cube or float(round(np.interp(f_ck, _CYLINDERS, _CUBES))))


@lru_cache(maxsize=4096)
def parse_steel(text: str) -> Steel | None:
    """The grade of bars in a name such as `B500B`, `FeB 400`, `BSt 420`, `CA-50` or `Grade 60`."""
    text = text[:_LONGEST_TEXT].upper()
    if match := _BAR_STEEL.search(text):
        f_yk = match["f_yk"]
        name = f"FeB {f_yk}" if match["prefix"] == "FEB" else f"B{f_yk}{match['ductility'] or ''}"
        return _steel(name, float(f_yk))
    if match := _BRAZILIAN_STEEL.search(text):
        return _steel(f"CA-{match[1]}", 10 * float(match[1]))
    if match := _AMERICAN_STEEL.search(text):
        return _steel(f"Grade {match[1]}", round(1000 * PSI * float(match[1])))
    return None


def steel_of_strength(f_yk: float) -> Steel:
    return _steel(f"fyk {f_yk:g}", f_yk)


def _steel(name: str, f_yk: float) -> Steel:
    return Steel(name=name, f_yk=f_yk, ribbed=f_yk >= _PLAIN_BELOW or name.startswith("Grade"))


def _pairs(text: str) -> list[Concrete | None]:
    return [_of_pair(float(cylinder), float(cube)) for cylinder, cube in _PAIR.findall(text) + _BARE_PAIR.findall(text)]


def _of_pair(f_ck: float, cube: float) -> Concrete | None:
    if not (_CYLINDERS[0] <= f_ck <= _CYLINDERS[-1] and 1.1 * f_ck <= cube <= 1.35 * f_ck):
        return None
    return Concrete(name=f"C{f_ck:g}/{cube:g}", f_ck=f_ck, f_ck_cube=cube)


def _of_cube(cube: float) -> Concrete | None:
    if not _CUBES[0] <= cube <= _CUBES[-1] or cube % 2.5:
        return None
    return _VBC.get(cube) or Concrete(
        name=f"B{cube:g}", f_ck=round(float(np.interp(cube, _CUBES, _CYLINDERS)), 1), f_ck_cube=cube
    )


def _in_mpa(value: str, unit: str) -> float:
    return _number(value) * {"PSI": PSI, "KSI": 1000 * PSI}.get(unit, 1.0)


def _number(text: str) -> float:
    return float(text.replace(",", "."))
