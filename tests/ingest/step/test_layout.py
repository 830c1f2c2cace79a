import pytest

import loadpath
from loadpath.ingest import read_building
from loadpath.ingest.step.strings import unquote
from samples.builder import Model
from tests.ingest.models import frame


def _facts(building):
    elements = [(e.key, e.name, e.material, e.mesh.vertices.tolist()) for e in building.elements]
    return elements, building.bars.points.tolist(), building.warnings, building.files[0].schema


def _wrapped(text, width, end):
    flat = text.replace("\n", "")
    return end.join(flat[start : start + width] for start in range(0, len(flat), width))


def _in_sections(text, between="ENDSEC;\n/* more */ DATA('b; c',('IFC4'));\n"):
    return text.replace("DATA;", "DATA('a',('IFC4'));").replace("\n#40=", f"\n{between}#40=")


LAYOUTS = {
    "a break after every character": lambda text: _wrapped(text.replace("\n#30=", "/* it's */#30="), 1, "\n"),
    "7 columns": lambda text: _wrapped(_in_sections(text), 7, "\r\n"),
    "72 columns": lambda text: _wrapped(text, 72, "\r"),
    "sections": _in_sections,
    "an empty section": lambda text: _in_sections(text, "ENDSEC;DATA;ENDSEC;DATA;"),
    "a comment in the header": lambda text: text.replace("HEADER;", "HEADER;/* it's FILE_SCHEMA(('X')); DATA; */"),
    "a comment before the data": lambda text: text.replace("DATA;", "/* DATA; #1=X(); */ DATA /* all */ ;"),
    "a long comment": lambda text: text.replace("HEADER;", f"HEADER;/*{'x' * 70_000}*/"),
    "keywords in the header's text": lambda text: text.replace("FILE_NAME('", "FILE_NAME('FILE_SCHEMA((''X'')); DATA;"),
    "a stray quote in the header": lambda text: text.replace("FILE_NAME('", "FILE_NAME('Jan's "),
    "print directives": lambda text: text.replace("\n#30=", "\\N\\#30=\\F\\"),
    "a schema with its identifier": lambda text: text.replace("'IFC4'", "'IFC4 { 1 0 10303 }'"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_layout_of_a_file_changes_nothing(read, layout):
    text = frame().text()
    assert LAYOUTS[layout](text) != text
    assert _facts(read(LAYOUTS[layout](text))) == _facts(read(text))


@pytest.mark.parametrize(
    ("written", "name"),
    [
        (r"\PB\S\S\3up \PA\\S\3", "Słup ³"),
        (r"\PE\\S\:\S\^\X\E9", "Коé"),
        (r"\S\' 12", "§ 12"),
        (r"\S\'' 12", "§ 12"),
        (r"12 \S\'", "12 §"),
        (r"C\N\1", "C1"),
        ("ENDSEC; DATA;", "ENDSEC; DATA;"),
    ],
)
def test_directives_in_a_name_are_followed(read, written, name):
    model = Model()
    model.column("NAME", (0, 0), 0, 3000)
    assert read(model.text().replace("'NAME'", f"'{written}'")).elements[0].name == name


def test_a_code_page_ends_with_its_string():
    assert [unquote(text) for text in (rb"'\PB\\S\3'", rb"'\S\3'")] == ["ł", "³"]


def test_a_wrapped_model_in_sections_can_be_checked_twice(tmp_path):
    path = tmp_path / "a.ifc"
    path.write_text(_wrapped(_in_sections(frame().text()), 7, "\n"))
    loadpath.check(path, out=tmp_path / "out", formats=["ifc"])
    checked = tmp_path / "out/a.checked.ifc"
    assert checked.read_text().startswith(path.read_text()[:3000])
    assert _facts(read_building([checked])) == _facts(read_building([path]))
