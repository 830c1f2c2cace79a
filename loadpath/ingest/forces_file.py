"""Reads a forces file: CSV or xlsx, one concurrent set of forces to a row."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from loadpath.ingest import limits
from loadpath.ingest.files import check_size, read_bytes
from loadpath.ingest.numbers import decimal_marks, readings
from loadpath.ingest.tables import HEADER_WITHIN, Cell, Sheet, read_sheets
from loadpath.model.errors import InputError
from loadpath.model.forces import End, GivenForces, Situation

_FORCE_UNITS = {"kn": 1e3, "n": 1.0, "mn": 1e6}
_MOMENT_UNITS = {"knm": 1e6, "nm": 1e3, "nmm": 1.0, "mnm": 1e9, "kncm": 1e4, "knmm": 1e3}
_HEADINGS = {"N": "N_kN", "My": "My_kNm", "Mz": "Mz_kNm", "Vy": "Vy_kN", "Vz": "Vz_kN", "V_punch": "V_punch_kN"}
_FORCES = {force.lower().replace("_", ""): force for force in _HEADINGS}
_FORCE_HEADING = re.compile(rf"({'|'.join(_FORCES)})(?:ed)?({'|'.join([*_FORCE_UNITS, *_MOMENT_UNITS])})?")
_LOOKS_LIKE_FORCE = re.compile(
    r"(?i)^[nmvf][xyz123]?(?:ed|d)?(?![a-z])|(?<![a-z])(kn|kip)|moment|force|shear|axial|kracht|punch|pons"
)
_LABELS = {
    **dict.fromkeys(("element", "globalid", "guid"), "element"),
    **dict.fromkeys(("combination", "combinatie"), "combination"),
    **dict.fromkeys(("end", "einde", "uiteinde"), "end"),
}
_SITUATIONS: tuple[tuple[Situation, str], ...] = (
    ("uls", r"\b(uls|ugt|gzt|elu|ultimate|fundament[ea]+le?)\b"),
    ("quasi-permanent", r"\b(quasi\w*|qp)\b"),
    ("frequent", r"\b(frequente?|freq)\b"),
    ("characteristic", r"\b(characteristic|char|karakteristieke?|kar)\b"),
)
_SERVICE = r"\b(sls|bgt|gzg|els)\b"
_ENDS: dict[str, End] = {
    "top": "top", "boven": "top", "kop": "top", "head": "top",
    "bottom": "bottom", "onder": "bottom", "voet": "bottom", "foot": "bottom",
}  # fmt: skip
_GREATEST = 1e15  # N or Nmm


@dataclass(frozen=True)
class ForcesFile:
    rows: tuple[GivenForces, ...]
    warnings: tuple[str, ...] = ()


def read_forces(path: Path) -> ForcesFile:
    return parse_forces(read_bytes(Path(path), limits.FORCES_BYTES), Path(path).name)


def parse_forces(data: bytes, name: str = "forces.csv") -> ForcesFile:
    check_size(len(data), limits.FORCES_BYTES, name)
    rows: list[GivenForces] = []
    warnings: list[str] = []
    tables = 0
    for sheet in read_sheets(data, name, _is_header):
        header = next((index for index, row in enumerate(sheet.rows[:HEADER_WITHIN]) if _is_header(row)), None)
        if header is not None and not sheet.hidden:
            tables += 1
            rows += _Table(sheet, header, warnings).read()
        elif any(cell != "" for row in sheet.rows for cell in row):
            warnings.append(f"{sheet.place} was not read: it {'is hidden' if sheet.hidden else 'has no header'}.")
    if not tables:
        raise InputError(
            f"{name} has no header with a column `element`. Start it with a row such as: "
            "element,combination,N_kN,My_kNm"
        )
    if not rows:
        raise InputError(f"{name} has a header but no rows of forces.")
    return ForcesFile(tuple(rows), tuple(dict.fromkeys(warnings + _sign_warnings(rows, name))))


class _Table:
    def __init__(self, sheet: Sheet, header: int, warnings: list[str]) -> None:
        self._sheet, self._warnings = sheet, warnings
        self._header = sheet.rows[header]
        self._place = f"{sheet.place}, row {header + 1}"
        self._body = [
            (f"{sheet.place}, row {number}", row)
            for number, row in enumerate(sheet.rows[header + 1 :], header + 2)
            if any(cell != "" for cell in row) and row != self._header
        ]
        self._columns: dict[str, int] = {}
        self._units: dict[str, str] = {}
        for index, heading in enumerate(self._header):
            self._add_column(index, _text(heading))
        self._forces = [force for force in _HEADINGS if force in self._columns]
        if "combination" not in self._columns:
            raise InputError(f"{self._place}: the header has no column `combination`, to say uls or characteristic.")
        if not self._forces:
            raise InputError(f"{self._place}: the header has none of {', '.join(_HEADINGS.values())}.")
        if self._body and self._read_units(*self._body[0]):
            del self._body[0]
        self._scales = {force: self._scale(force) for force in self._forces}
        cells = (self._cell(row, force) for _, row in self._body for force in self._forces)
        self._marks = decimal_marks(cell for cell in cells if isinstance(cell, str))

    def read(self) -> list[GivenForces]:
        return [given for place, row in self._body if (given := self._row(place, row))]

    def _add_column(self, index: int, heading: str) -> None:
        key = _folded(heading)
        if force := _FORCE_HEADING.fullmatch(key):
            column = _FORCES[force[1]]
            self._units[column] = force[2] or ""
        elif key in _LABELS:
            column = _LABELS[key]
        else:
            known = {_folded(name): name for name in ("element", "combination", "end", *_HEADINGS.values())}
            near = get_close_matches(key, known, n=1, cutoff=0.75)
            if near or _LOOKS_LIKE_FORCE.search(heading):
                hint = f"Did you mean {known[near[0]]}?" if near else f"The columns are {', '.join(known.values())}."
                raise InputError(f'{self._place}: "{heading[:60]}" is not a column of a forces file. {hint}')
            if heading:
                self._warnings.append(f'{self._sheet.place}: the column "{heading[:60]}" is not used.')
            return
        if self._columns.setdefault(column, index) != index:
            raise InputError(f"{self._place}: the header gives {_HEADINGS.get(column, column)} twice.")

    def _read_units(self, place: str, row: list[Cell]) -> bool:
        """Whether the row holds units, which then apply."""
        cells = {force: _text(self._cell(row, force)) for force in self._forces}
        units = {force: _folded(cell) for force, cell in cells.items() if _folded(cell)}
        combination = _folded(self._cell(row, "combination"))
        if any(map(readings, cells.values())) or combination not in ("", "text", "unit", "units"):
            return False
        for force, unit in units.items():
            if self._units[force] not in ("", unit):
                raise InputError(f'{place}: the unit "{cells[force][:20]}" contradicts the heading of {force}.')
            self._units[force] = unit
        return True

    def _scale(self, force: str) -> float:
        scales, usual = (_MOMENT_UNITS, "kNm") if force.startswith("M") else (_FORCE_UNITS, "kN")
        unit = self._units[force]
        if not unit:
            self._warnings.append(f"{self._sheet.place}: {force} has no unit, and is read in {usual}.")
        elif unit not in scales:
            raise InputError(f'{self._place}: {force} cannot be in "{unit[:20]}". Give it in {usual}.')
        return scales[unit or usual.lower()]

    def _cell(self, row: list[Cell], column: str) -> Cell:
        index = self._columns.get(column, len(row))
        return row[index] if index < len(row) else ""

    def _row(self, place: str, row: list[Cell]) -> GivenForces | None:
        element = _text(self._cell(row, "element"))
        if self._sheet.delimiter and any(self._sheet.delimiter in _text(cell).partition("\n")[2] for cell in row):
            raise InputError(f"{place} opens a quote that is not closed on its line.")
        if _text(row[0]).startswith("#") and all(cell == "" for cell in row[1:]):
            return None
        beyond = row[max(index for index, heading in enumerate(self._header) if heading != "") + 1 :]
        if any(readings(_text(cell)) for cell in beyond) and self._sheet.delimiter == ",":
            raise InputError(f"{place} has more cells than the header. With decimal commas, separate cells by `;`.")
        forces = {force: self._number(place, force, self._cell(row, force)) for force in self._forces}
        if all(value is None for value in forces.values()):
            self._warnings.append(f"{place} gives no force, and is not used.")
            return None
        if not element:
            raise InputError(f"{place} names no element. Give its GlobalId, Name or Tag on every row.")
        end = _text(self._cell(row, "end"))
        if _folded(end) and _folded(end) not in _ENDS:
            raise InputError(f'{place}: end is "{end[:40]}", but it should be top, bottom or blank.')
        situation = self._situation(place, _text(self._cell(row, "combination")))
        return GivenForces(element, situation, place, _ENDS.get(_folded(end)), **forces)

    def _situation(self, place: str, combination: str) -> Situation:
        words = re.sub(r"[^a-z]+", " ", combination.lower())
        found = [situation for situation, pattern in _SITUATIONS if re.search(pattern, words)]
        service = re.search(_SERVICE, words)
        if len(found) == 1 and not (service and found == ["uls"]):
            return found[0]
        if service and not found:
            self._warnings.append(
                f"{self._sheet.place}: {service[0].upper()} is read as the characteristic combination."
            )
            return "characteristic"
        raise InputError(
            f'{place}: combination is "{combination[:40]}", but it should be uls, characteristic, frequent or '
            "quasi-permanent (or UGT, BGT)."
        )

    def _number(self, place: str, force: str, cell: Cell) -> float | None:
        if isinstance(cell, str):
            if cell in ("", "-", "–", "—"):
                return None
            cell = self._parse(f'{place}: {_HEADINGS[force]} is "{cell[:40]}"', cell)
        value = cell * self._scales[force]
        if not abs(value) < _GREATEST:
            raise InputError(f"{place}: {_HEADINGS[force]} is {cell:g}, which no member carries.")
        return value

    def _parse(self, where: str, cell: str) -> float:
        found = readings(cell)
        if not found:
            formula = " Open the workbook and save it, so that its formulas have values." if cell[0] == "=" else ""
            raise InputError(f"{where}, which is not a number.{formula}")
        if len(set(found.values())) == 1:
            return next(iter(found.values()))
        if len(self._marks) == 1:
            return found[next(iter(self._marks))]
        if not self._marks and self._sheet.delimiter == "," and "." in cell:
            return found["."]
        small, large = sorted(found.values(), key=abs)
        raise InputError(f"{where}, which may be {small:g} or {large:g}. Write {large:g}, or {cell}0 for the decimal.")


def _is_header(row: list[Cell]) -> bool:
    keys = [_folded(cell) for cell in row]
    labels = {_LABELS[key] for key in keys if key in _LABELS}
    return "element" in labels and (len(labels) > 1 or any(map(_FORCE_HEADING.fullmatch, keys)))


def _sign_warnings(rows: list[GivenForces], name: str) -> list[str]:
    axial = [row.N for row in rows if row.N]
    negative = sum(force < 0 for force in axial)
    if 2 * negative <= len(axial):
        return []
    return [
        f"{name}: N_kN is negative in {negative} of {len(axial)} rows, and these are checked as tension. Compression "
        "is positive here: if your analysis program writes it negative, reverse the signs."
    ]


def _text(cell: Cell) -> str:
    """A spreadsheet turns the Tag 466728 into a number."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def _folded(cell: Cell) -> str:
    return re.sub(r"[\W_]+", "", _text(cell).lower())
