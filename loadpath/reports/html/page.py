"""Fills the page. The overview is plain HTML; members and geometry are packed, and the scripts unpack what is shown."""

import base64
import gzip
import hashlib
import json
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from loadpath.model.results import MemberResult, Results, Skipped
from loadpath.model.units import split_key
from loadpath.reports import wording
from loadpath.reports.diff import MEANINGS, Change
from loadpath.reports.html.geometry import packed_geometry
from loadpath.reports.run import Run
from loadpath.reports.topics import open_topics
from loadpath.reports.verdict import STATUS_COLOURS, STATUS_MEANINGS, verdict, worst_first

_SCRIPTS = (
    "dom", "data", "symbols", "formula", "drawing", "sheet", "table", "colours", "orbit", "picking", "renderer",
    "viewer", "printing", "main",
)  # fmt: skip
_STYLES = ("page", "overview", "workspace", "sheet", "drawing", "print")
_GLOBAL_ID = re.compile(r"(?<![\w$])[0-3][\w$]{21}(?![\w$])")
_BATCH = 50  # members that are packed together


def render(run: Run) -> bytes:
    with ThreadPoolExecutor(1) as packer:  # zlib works while Python goes on
        return _page(run, packer)


def _page(run: Run, packer: Executor) -> bytes:
    results = run.results
    ranked = sorted(zip(results.members, run.members_json, strict=True), key=lambda pair: worst_first(pair[0]))
    members, sheets = [member for member, _ in ranked], [sheet for _, sheet in ranked]
    batches = (b"[%b]" % b",".join(sheets[at : at + _BATCH]) for at in range(0, len(sheets), _BATCH))
    packed_sheets = packer.map(_packed, batches)
    geometry = packer.submit(_packed, packed_geometry(run.scene, members))
    place = {member.id: index for index, member in enumerate(members)}
    topics = open_topics(results)
    script = _joined("scripts", _SCRIPTS, "js")
    colours = "".join(f"--{status}:#{colour};" for status, colour in STATUS_COLOURS.items())
    style = f":root{{{colours}}}\n{_joined('styles', _STYLES, 'css')}"
    index = _index(run, members) | {"topics": [[place[member.id] for member in topic.members] for topic in topics]}
    environment = Environment(
        loader=PackageLoader(__package__, ""), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    page = environment.get_template("report.html").render(
        run=run,
        results=results,
        verdict=verdict(results),
        counts=results.counts(),
        by_kind=_by_kind(results),
        topics=topics,
        place=place,
        waivers=[(member, waiver) for member in members for waiver in member.waivers],
        skipped=_by_reason(results.skipped),
        statuses=STATUS_MEANINGS,
        changes=MEANINGS,
        words=wording,
        policy=f"default-src 'none'; img-src data:; script-src {_digest(script)}; style-src {_digest(style)}",
        script=Markup(script),
        style=Markup(style),
        index=_packed(json.dumps(index, separators=(",", ":")).encode()),
        geometry=geometry.result(),
        sheets=packed_sheets,
    )
    return page.encode(errors="replace")


def _index(run: Run, members: Sequence[MemberResult]) -> dict[str, Any]:
    """What the table needs of every member, and the names that the sheets share."""
    changes = {change.id: change for change in run.diff.changes if change.new_status} if run.diff else {}
    keys: set[str] = set()
    checks: set[str] = set()
    for member in members:
        keys.update(member.inputs, *(check.values for check in member.checks))
        checks.update(check.id for check in member.checks)
    rows = [
        {
            "id": member.id,
            "kind": member.kind,
            "name": member.name,
            "storey": member.storey,
            "ids": " ".join(member.global_ids),
            "status": member.status,
            "utilisation": wording.telling_utilisation(member.status, member.utilisation),
            "governing": member.governing,
            "waived": bool(member.waivers) and not member.open_findings(),
            "change": _change(changes[member.id]) if member.id in changes else None,
        }
        for member in members
    ]
    return {
        "batch": _BATCH,
        "code": run.results.code,
        "rows": rows,
        "storeys": _storeys(members),
        "kinds": {kind: wording.capital(wording.kind_name(kind)) for kind in sorted({m.kind for m in members})},
        "checks": {check: wording.capital(wording.check_name(check)) for check in sorted(checks)},
        "keys": {key: split_key(key)[::2] for key in sorted(keys)},
    }


def _change(change: Change) -> dict[str, Any]:
    return change.model_dump(include={"change", "regression", "reasons", "inputs"}) | {"result": change.transition()}


def _storeys(members: Sequence[MemberResult]) -> list[str]:
    """From the top down."""
    levels = defaultdict(list)
    for member in members:
        levels[member.storey].append(member.bounds_m[0][2] if member.bounds_m else 0.0)
    return sorted(levels, key=lambda storey: (-sum(levels[storey]) / len(levels[storey]), storey))


def _by_kind(results: Results) -> dict[str, Counter[str]]:
    table: dict[str, Counter[str]] = defaultdict(Counter)
    for member in results.members:
        table[member.kind][member.status] += 1
    return dict(sorted(table.items()))


def _by_reason(skipped: Sequence[Skipped]) -> list[tuple[str, list[Skipped]]]:
    groups = defaultdict(list)
    for entry in skipped:
        groups[_GLOBAL_ID.sub("another element", entry.reason)].append(entry)
    return sorted(groups.items(), key=lambda group: -len(group[1]))


def _joined(folder: str, names: Sequence[str], ending: str) -> str:
    return "\n".join((files(__package__) / folder / f"{name}.{ending}").read_text("utf-8") for name in names)


def _digest(source: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"


def _packed(data: bytes) -> Markup:
    return Markup(base64.b64encode(gzip.compress(data, compresslevel=4, mtime=0)).decode())
