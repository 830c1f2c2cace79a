"""Writes the files of a run: all of them, or none."""

import os
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from importlib import import_module
from pathlib import Path

from loadpath.model.errors import InputError
from loadpath.model.results import Results
from loadpath.model.scene import Scene
from loadpath.reports.results_file import results_json
from loadpath.reports.run import Run

FORMATS = ("json", "ifc")
BCF_VERSIONS = ("2.1", "3.0")
EARLIER = "earlier"  # the folder that takes the outputs of an earlier run which this one does not replace

# Format: its file, and the module whose `render(run)` makes it. A module is imported only when it is asked for.
_REPORTS = {
    "bcf": ("issues.bcf", "bcf"),
    "html": ("report.html", "html"),
    "junit": ("junit.xml", "junit"),
    "md": ("summary.md", "summary"),
}


def write_outputs(
    results: Results,
    scene: Scene,
    models: Sequence[Path],
    out: Path,
    formats: Iterable[str] = FORMATS,
    baseline: Results | None = None,
    bcf_version: str = "2.1",
    fail_on: str = "fail",
) -> list[Path]:
    """Every file is complete on disk before the first one replaces an earlier output."""
    chosen = known_formats(formats)
    if bcf_version not in BCF_VERSIONS:
        raise InputError(f'BCF version "{bcf_version}" is not one of {", ".join(BCF_VERSIONS)}.')
    run = Run(results, scene, models, baseline, bcf_version, fail_on)
    try:
        out.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".writing-", dir=out) as folder:
            staged = [_stage(Path(folder) / name, content) for name, content in _files(run, chosen)]
            return _publish(staged, out, models)
    except OSError as error:
        raise InputError(f"{out}: the outputs cannot be written ({error.strerror or error}).") from error


def known_formats(formats: Iterable[str]) -> list[str]:
    """In a fixed order, each once."""
    asked = {name.strip().lower() for name in formats} - {""}
    if unknown := sorted(asked - set(FORMATS)):
        raise InputError(f'Format "{unknown[0]}" is not one of {", ".join(FORMATS)}.')
    return [name for name in FORMATS if name in asked]


def _files(run: Run, formats: Sequence[str]) -> Iterator[tuple[str, bytes]]:
    for name in formats:
        if name == "json":
            yield "results.json", results_json(run.results)
        elif name == "ifc":
            yield from import_module("loadpath.reports.property_sets").checked_models(run.results, run.models)
        else:
            file_name, module = _REPORTS[name]
            yield file_name, import_module(f"loadpath.reports.{module}").render(run)


def _stage(path: Path, content: bytes) -> Path:
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    return path


def _publish(staged: Sequence[Path], out: Path, models: Sequence[Path]) -> list[Path]:
    targets = [out / path.name for path in staged]
    inputs = {model.resolve() for model in models}
    for target in targets:
        if target.is_dir() or target.resolve() in inputs:
            raise InputError(f"{target} is a folder or one of the models, and is not overwritten. Give another --out.")
    ours = [out / "results.json", *(out / name for name, _ in _REPORTS.values()), *out.glob("*.checked.ifc")]
    stale = [path for path in ours if path.is_file() and path not in targets and path.resolve() not in inputs]
    if stale:
        (out / EARLIER).mkdir(exist_ok=True)
    _move_all(
        [
            *((path, out / EARLIER / path.name) for path in stale),
            *zip(staged, targets, strict=True),
        ]
    )
    return targets


def _move_all(moves: Sequence[tuple[Path, Path]]) -> None:
    for source, target in moves:
        source.replace(target)
