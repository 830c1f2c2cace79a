import codecs
import io
import random
import re
import zipfile

import pytest

from loadpath.ingest import limits
from loadpath.model.errors import InputError
from tests.ingest.models import by_name, frame

CLEAN = frame().text()
NAME = "Stütze Ø300 – Süd"


def _zip(name, content):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return packed.getvalue()


def _edited(pattern, replacement):
    return re.sub(pattern, replacement, CLEAN, count=1)


SAVED = {
    "utf-8": lambda text: text.encode(),
    "bom": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "one line": lambda text: text.replace("\n", "").encode(),
    "spaced": lambda text: text.replace("=", " = ").replace(",", " ,\n ").replace("(", " ( ").encode(),
    "comments": lambda text: text.replace("=IFCCOLUMN(", "=/* it's #9; */IfcColumn(").encode(),
    "IFC4X1": lambda text: text.replace("'IFC4'", "'IFC4X1'").encode(),
    "IFC4X2": lambda text: text.replace("'IFC4'", "'Ifc4x2'").encode(),
}


@pytest.mark.parametrize("saved", SAVED)
def test_a_file_reads_the_same_however_it_was_saved(read, saved):
    building = read(SAVED[saved](CLEAN.replace("'C1'", f"'{NAME}'")))
    assert sorted(by_name(building)) == ["C2", "S1", NAME, "W1"]
    assert (len(building.bars), building.warnings) == (6, ())


def test_names_in_another_code_page_give_a_warning(read):
    (warning,) = read(CLEAN.replace("'C1'", "'Колонна'").encode("cp1251")).warnings
    assert "neither UTF-8 nor Windows-1252" in warning
    assert not read(CLEAN.replace("'C1'", "'Колонна'").encode()).warnings


@pytest.mark.parametrize(
    ("written", "name"),
    [
        (r"\X2\00D800E9\X0\ \X\FC \S\D", "Øé ü Ä"),
        (r"\X4\0001F600\X0\ \X2\D83DDE00\X0\.", "😀 😀."),
        (r"it''s; #1=(C:\dir) /* \\", "it's; #1=(C:\\dir) /* \\"),
    ],
)
def test_escapes_and_punctuation_in_names(read, written, name):
    assert name in by_name(read(CLEAN.replace("'C1'", f"'{written}'")))


REFUSED = {
    "is empty": " \n",
    "is truncated": CLEAN[: len(CLEAN) // 2],
    "ifcXML.*Export the model as IFC": '<?xml version="1.0"?><ifcXML/>',
    "Revit.*Export > IFC": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500),
    "git lfs pull": "version https://git-lfs.github.com/spec/v1\n",
    "not an IFC file": "element,combination\n",
    "schema CONFIG_CONTROL_DESIGN": CLEAN.replace("'IFC4'", "'CONFIG_CONTROL_DESIGN'"),
    "holds no entities": CLEAN[: CLEAN.index("#1=")] + "ENDSEC;END-ISO-10303-21;",
    "only ifcXML": _zip("a.ifcxml", "<xml/>"),
    "damaged or incomplete zip": _zip("a.ifc", CLEAN)[:-40],
    "Unpacked, .* the limit is": _zip("a.ifc", bytes(8 * limits.MB)),
    "zip within a zip": _zip("a.ifczip", _zip("a.ifc", CLEAN)),
    r"line \d+: .* refers to #\d+, which is not in the file": _edited(r"#\d+=IFCCOLUMN.*\n", ""),
    "is defined twice": _edited(r"(#\d+=IFCCOLUMN.*\n)", r"\1\1"),
    r"\(IFCCOLUMM\) is not an entity of IFC4": _edited("IFCCOLUMN", "IFCCOLUMM"),
    "does not have the 5 attributes": _edited(r"300\.0,400\.0", "300,0,400,0"),
    r"`#\d+=IFCCOLUMN.*` is not a well-formed": _edited(r"(IFCCOLUMN.*)\);", r"\1;"),
    "well-formed|not closed": _edited("'C1'", "'C'1'"),
    "`ENDSEC;` is not a well-formed": CLEAN + CLEAN,
    "nested more than 16 deep": _edited("'C1'", "(" * 100_000 + ")" * 100_000),
    "zero bytes": _edited("'C1'", "'\0\0\0'"),
    "no usable number": _edited(r"#(\d+=IFCCOLUMN)", "#" + "9" * 30 + r"\1"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_damaged_or_foreign_file_is_refused_with_its_cause(read, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(REFUSED[cause])
    assert ".ifc" in str(refusal.value)


def test_the_message_names_the_line(read):
    line = CLEAN[: CLEAN.index("IFCWALL")].count("\n") + 1
    with pytest.raises(InputError, match=f"at line {line}:"):
        read(CLEAN.replace("=IFCWALL", "IFCWALL"))


def test_a_file_over_the_limit_is_refused_unread(read, monkeypatch):
    monkeypatch.setattr(limits, "MODEL_BYTES", 1000)
    with pytest.raises(InputError, match="the limit is"):
        read(CLEAN)


def test_a_missing_owner_history_is_only_a_warning(read):
    building = read(re.sub(r"#\d+=IFCOWNERHISTORY.*\n", "", frame(schema="IFC2X3").text()))
    assert len(building.elements) == 4
    assert "lead nowhere" in building.warnings[0]


def mutated(text, chance):
    """One attribute swapped for something that does not belong there."""
    tokens = list(
        re.compile(r"(?<=[(,])(#\d+|-?\d+\.?\d*|\$|\.\w+\.|'[^']*'|\([^()]*\))(?=[,)])").finditer(
            text, text.index("DATA;")
        )
    )
    token = chance.choice(tokens)
    references = chance.choices(re.findall(r"(#\d+) *=", text), k=6)
    junk = ["$", "*", "()", "(())", "0.", "-1.", "0", "1.E300", "1.E-300", "-1.#IND", "'x'", ".T.", "(1.,2.)", "X(1)"]
    return text[: token.start()] + chance.choice([*junk, *references, f"({references[0]})"]) + text[token.end() :]


@pytest.mark.parametrize("options", [{}, {"schema": "IFC2X3"}])
def test_no_garbled_attribute_loses_an_element_in_silence(read, options):
    text, chance = frame(**options).text(), random.Random(9)
    for _ in range(20):
        try:
            building = read(mutated(text, chance))
        except InputError:
            continue
        lost = [entry for entry in building.skipped if "Reinforcing" not in entry.ifc_class]
        assert len(building.elements) + len(lost) == 4
