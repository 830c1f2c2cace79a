"""Opens a model with IfcOpenShell, and refuses one that it could read only in part."""

import re
import statistics
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

import ifcopenshell

from loadpath.ingest.ifc_units import Units, read_units
from loadpath.ingest.step_text import EXPORT, StepText
from loadpath.model.errors import InputError

Entity: TypeAlias = Any  # IfcOpenShell builds its classes from the schema at run time

# Each is read as the first schema that holds all of its entities.
_SCHEMAS = (
    (r"IFC2X3.*", ("IFC2X3",)),
    (r"IFC4X[12].*", ("IFC4X3_ADD2", "IFC4")),
    (r"IFC4X3.*", ("IFC4X3_ADD2",)),
    (r"IFC4(_.*|RC.*)?|IFC2X4.*", ("IFC4",)),
)


class Unreadable(Exception):
    """The geometry of one element cannot be read. The message says why."""


@dataclass(eq=False)
class IfcFile:
    name: str
    file: Any
    units: Units
    warnings: list[str] = field(default_factory=list)

    def all(self, *classes: str) -> list[Entity]:
        """The instances of those classes that this schema has."""
        found: list[Entity] = []
        for ifc_class in classes:
            try:
                found += self.file.by_type(ifc_class)
            except RuntimeError:
                continue
        return found

    def warn(self, message: str) -> None:
        self.warnings.append(f"{self.name}: {message}")


def open_ifc(text: StepText) -> IfcFile:
    schemas = next((read_as for pattern, read_as in _SCHEMAS if re.fullmatch(pattern, text.schema)), None)
    if schemas is None:
        raise InputError(f"{text.name} has the schema {text.schema[:40]}, which Loadpath does not read. {EXPORT}")
    file = _parse(text, schemas[0])
    model = IfcFile(text.name, file, read_units(file))
    if "LENGTHUNIT" not in model.units.declared:
        _assume_length_unit(model)
    return model


def _parse(text: StepText, schema: str) -> Any:
    start, end = text.schema_span
    with tempfile.TemporaryDirectory(prefix="loadpath-") as folder:
        path = Path(folder, "model.ifc")
        with path.open("wb") as stream:
            stream.writelines([text.data[:start], schema.encode(), memoryview(text.data)[end:]])
        try:
            return ifcopenshell.open(path)
        except (ifcopenshell.Error, RuntimeError) as error:
            raise InputError(f"{text.name} is damaged: {error}. Export it again.") from None


def _assume_length_unit(model: IfcFile) -> None:
    """Members are metres long, so the size of their numbers tells metres from millimetres."""
    sizes = [solid.Depth for solid in model.all("IfcExtrudedAreaSolid")[:1000] if solid.Depth]
    millimetres = bool(sizes) and statistics.median(sizes) > 50
    model.units.declared["LENGTHUNIT"] = 1e-3 if millimetres else 1.0
    model.warn(f"it declares no unit of length; {'millimetres' if millimetres else 'metres'} fit its sizes.")
