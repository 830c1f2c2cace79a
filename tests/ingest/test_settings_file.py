import pytest

from loadpath.ingest.settings_file import parse_settings, read_settings
from loadpath.model.errors import InputError
from loadpath.model.settings import Settings

TEXT = 'code = "EC2-NL"\n\n[loads]\nimposed_kN_m2 = 4\n\n[[member]]\nmatch = "Stütze"\nbars = "8Ø20"\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_notepad_may_save_it_in_any_encoding(tmp_path, encoding):
    (tmp_path / "loadpath.toml").write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    settings = read_settings(tmp_path / "loadpath.toml")
    assert (settings.code, settings.loads.imposed_kN_m2) == ("EC2-NL", 4)
    assert (settings.member[0].match, settings.member[0].bars) == ("Stütze", "8Ø20")


def test_an_empty_file_is_the_defaults():
    assert parse_settings(b"# nothing yet\n") == Settings()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[loads]\nimposed_kn_m2 = 4", "line 2: loads.imposed_kn_m2 is not a setting. Did you mean imposed_kN_m2"),
        ("[laods]\n", "line 1: laods is not a setting. Did you mean loads"),
        ('[loads]\ncode = "EC2"', "line 2: .*It belongs at the top"),
        ('[[member]]\nmatch = "A"\n[[member]]\nmatch = "B"\ncover = 3', "line 5: .*Did you mean cover_mm"),
        ("[[member]]\nignore = true", "line 1: member.match is missing"),
        ('[member]\nmatch = "A"', r"write \[\[member\]\] with double brackets"),
        ("[defaults]\ncover_mm = -5", "line 2: defaults.cover_mm is -5, but it should be greater than 0"),
        ("[defaults]\ncover_mm = nan", "line 2: defaults.cover_mm"),
        ("[defaults]\ncover_mm = true", "line 2: defaults.cover_mm is True, but it should be a number"),
        ('[defaults]\ncover_mm = "1.250"', "line 2: .*without quotes"),
        ('[defaults]\nconcrete = "strong"', "line 2: .*not a grade such as C30/37"),
        ("[loads]\nimposed_kN_m2 = 2,5", "line 2: .*decimals with a point"),
        ("code = “EC2”", "line 1: .*straight quotes"),
        ("code = EC2", "between double quotes"),
        ("[defaults]\ncover_mm = 30 mm", "Leave the unit out"),
        ("a = " + "[" * 5000, "nested too deeply"),
        ("a." * 5000 + "a = 1", "nested too deeply"),
        ("{\\rtf1 code}", "not plain text"),
    ],
    ids=lambda value: value[:30],
)
def test_faults_name_the_line_and_the_remedy(text, message):
    with pytest.raises(InputError, match=f"^own.toml.*{message}"):
        parse_settings(text.encode(), "own.toml")
