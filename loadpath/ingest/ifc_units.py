"""The units of an IFC file."""

from dataclasses import dataclass
from typing import Any

_PREFIXES = {
    "EXA": 1e18, "PETA": 1e15, "TERA": 1e12, "GIGA": 1e9, "MEGA": 1e6, "KILO": 1e3, "HECTO": 1e2, "DECA": 1e1,
    "DECI": 1e-1, "CENTI": 1e-2, "MILLI": 1e-3, "MICRO": 1e-6, "NANO": 1e-9, "PICO": 1e-12, "FEMTO": 1e-15,
    "ATTO": 1e-18,
}  # fmt: skip
_POWERS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}
_DEEPEST = 8

# The label of a key's unit: the IFC measure, its unit type, and the SI units in one unit of the key.
MEASURES = {
    "mm": ("IfcLengthMeasure", "LENGTHUNIT", 1e-3),
    "mm²": ("IfcAreaMeasure", "AREAUNIT", 1e-6),
    "m²": ("IfcAreaMeasure", "AREAUNIT", 1.0),
    "mm³": ("IfcSectionModulusMeasure", "SECTIONMODULUSUNIT", 1e-9),
    "mm⁴": ("IfcMomentOfInertiaMeasure", "MOMENTOFINERTIAUNIT", 1e-12),
    "kN": ("IfcForceMeasure", "FORCEUNIT", 1e3),
    "kNm": ("IfcTorqueMeasure", "TORQUEUNIT", 1e3),
    "kN/m": ("IfcLinearForceMeasure", "LINEARFORCEUNIT", 1e3),
    "kNm/m": ("IfcLinearMomentMeasure", "LINEARMOMENTUNIT", 1e3),
    "kN/m²": ("IfcPlanarForceMeasure", "PLANARFORCEUNIT", 1e3),
    "MPa": ("IfcPressureMeasure", "PRESSUREUNIT", 1e6),
    "kg": ("IfcMassMeasure", "MASSUNIT", 1.0),
    "°": ("IfcPlaneAngleMeasure", "PLANEANGLEUNIT", 0.017453292519943295),
}


@dataclass(frozen=True)
class Units:
    declared: dict[str, float]  # by unit type: SI units in one unit of the file

    def si(self, unit_type: str) -> float:
        """IFC takes a unit that is not declared to be SI."""
        return self.declared.get(unit_type, 1.0)

    @property
    def mm(self) -> float:
        """Millimetres in one unit of length."""
        return round(1000 * self.si("LENGTHUNIT"), 12)

    def of_measure(self, measure: str) -> float | None:
        """SI units in one unit of a measure such as IfcPositiveLengthMeasure; None for a plain number."""
        quantity = measure.removeprefix("Ifc").removeprefix("Positive").removeprefix("NonNegative")
        if not quantity.endswith("Measure") or quantity in ("CountMeasure", "NumericMeasure") or "Ratio" in quantity:
            return None
        return self.si(quantity.removesuffix("Measure").upper() + "UNIT")


def read_units(file: Any) -> Units:
    assignments = [project.UnitsInContext for project in file.by_type("IfcProject") if project.UnitsInContext]
    declared: dict[str, float] = {}
    for assignment in (assignments or file.by_type("IfcUnitAssignment"))[:1]:
        for unit in assignment.Units or ():
            if not unit.is_a("IfcMonetaryUnit") and (scale := si_scale(unit)):
                declared.setdefault(unit.UnitType, scale)
    return Units(declared)


def si_scale(unit: Any, depth: int = 0) -> float:
    """SI units in one of this unit; 0 if the file does not tell."""
    if unit is None or depth > _DEEPEST:
        return 0.0
    if unit.is_a("IfcSIUnit"):
        scale = _PREFIXES.get(unit.Prefix, 1.0) ** _POWERS.get(unit.Name, 1)
        return scale / 1000 if unit.Name == "GRAM" else scale
    if unit.is_a("IfcConversionBasedUnit") and (factor := unit.ConversionFactor):
        return abs(float(factor.ValueComponent.wrappedValue)) * si_scale(factor.UnitComponent, depth + 1)
    if unit.is_a("IfcDerivedUnit"):
        scale = 1.0
        for element in unit.Elements:
            base = si_scale(element.Unit, depth + 1)
            scale *= base**element.Exponent if base else 0.0
        return scale
    return 0.0
