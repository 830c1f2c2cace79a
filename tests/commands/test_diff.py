import json

from typer.testing import CliRunner

from loadpath.cli import app
from loadpath.reports.results_file import results_json
from samples.builder import Model, rectangle
from tests.reports.records import check, member, results


def run(*arguments):
    return CliRunner().invoke(app, ["diff", *map(str, arguments)], env={"COLUMNS": "200"})


def flat_slab(path, thickness, export):
    """Every export has GlobalIds of its own."""
    model = Model(export)
    for x, y in [(x, y) for x in (0, 7000, 14_000) for y in (0, 7000, 14_000)]:
        model.column(f"C{x}-{y} {export}", (x, y), 0, 3000, size=(400, 400))
    model.slab(f"S {export}", rectangle(-1500, -1500, 15_500, 15_500), top=3000 + thickness, thickness=thickness)
    return model.write(path)


def test_a_thinner_slab_in_a_model_with_renewed_ids_is_named_as_the_cause(tmp_path):
    old, new = flat_slab(tmp_path / "a.ifc", 280, "a"), flat_slab(tmp_path / "b.ifc", 150, "b")
    outcome = run(old, new, "--json")
    changes = json.loads(outcome.stdout)["changes"]
    assert outcome.exit_code == 1
    punched = next(change for change in changes if change["kind"] == "slab_column")
    assert [(each["change"], each["new_status"]) for each in (changes[0], punched)] == [("new", "fail")] * 2
    assert "slab 280 -> 150 mm" in punched["inputs"]
    assert not {"added", "removed", "dropped"} & {change["change"] for change in changes}


def test_results_files_are_compared_and_names_stay_text(tmp_path):
    old, new = tmp_path / "old.json", tmp_path / "results.json"
    old.write_bytes(results_json(results(member("[red]C1\x1b[2J", check("fail", 1.2)))))
    new.write_bytes(results_json(results(member("[red]C1\x1b[2J", check("pass", 0.9)))))
    mended = run(old, tmp_path)
    assert mended.exit_code == 0
    assert "mended  Column [red]C1 [2J (00): fail 1.20 -> pass 0.90" in mended.stdout
    assert run(new, old).exit_code == 1
    assert run(new, old, "--fail-on", "never").exit_code == 0
