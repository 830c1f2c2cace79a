"""Groups like findings into topics. A topic's key names no member, so it lasts while members come and go."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from loadpath.model.results import CheckResult, MemberResult, Results, Status
from loadpath.reports.diff import Diff, lost_its_bars
from loadpath.reports.wording import check_name, kind_name, member_name, one_line, plural

_SUBJECTS = dict.fromkeys(("column.strong_axis", "column.weak_axis", "column.biaxial"), "column.bending")
_SUBJECTS |= dict.fromkeys(("punching.face", "punching.concrete", "punching.reinforcement"), "punching")
_FAULTS = {
    ("load_path.duplicate", "fail"): "modelled more than once",
    ("load_path.support", "fail"): "not supported",
    ("load_path.loads", "unchecked"): "load in doubt",
    ("load_path.geometry", "unchecked"): "geometry not readable",
    ("load_path.shape", "unchecked"): "shape not recognised",
}
_SEVERE = 1.2  # utilisation
_FATES = {
    "hidden": "Not shown to be mended: this revision could not be checked for it, or has lost its bars.",
    "moved": "This finding continues in another topic.",
    "mended": "Mended in this revision.",
    "removed": "The elements are no longer in the model.",
}


class Key(NamedTuple):
    """Failed calculations group by storey. Faults of the model, and what is unchecked, group over the building."""

    subject: str
    status: Status
    storey: str


class Finding(NamedTuple):
    member: MemberResult
    check: CheckResult

    @property
    def key(self) -> Key:
        status, family = self.check.status, self.check.id.partition(".")[0]
        if family == "load_path":
            return Key(self.subject, status, "")
        return Key(self.subject, status, self.member.storey) if status == "fail" else Key(family, status, "")

    @property
    def subject(self) -> str:
        return _SUBJECTS.get(self.check.id, self.check.id)


@dataclass(frozen=True)
class Topic:
    key: Key
    findings: tuple[Finding, ...]  # the worst first
    closed: bool = False
    note: str = ""  # what became of it since the baseline
    part: str = ""  # tells the mended members of a topic from the topic itself, which stays open

    @property
    def status(self) -> Status:
        return self.key.status

    @property
    def members(self) -> list[MemberResult]:
        return list({finding.member.id: finding.member for finding in self.findings}.values())

    @property
    def waived(self) -> bool:
        return all(member.waiver_of(check.id) for member, check in self.findings)

    @property
    def priority(self) -> str:
        if self.closed or self.waived:
            return "Minor"
        if self.status == "unchecked" or self.key.subject == "load_path.duplicate":
            return "Normal"
        severe = self.key.subject.startswith("load_path.") or (self.findings[0].check.utilisation or 0) > _SEVERE
        return "Critical" if severe and not self.key.subject.endswith(".detailing") else "Major"

    @property
    def title(self) -> str:
        members, kinds = self.members, {finding.member.kind for finding in self.findings}
        storey = f" ({self.key.storey})" if self.key.storey else ""
        many = plural(len(members), kind_name(kinds.pop()) if len(kinds) == 1 else "member") + storey
        return f"{member_name(members[0]) if len(members) == 1 else one_line(many)}: {self._trouble()}"

    def _trouble(self) -> str:
        if fault := _FAULTS.get((self.key.subject, self.status)):
            return fault
        names = sorted({check_name(finding.subject) for finding in self.findings})
        if self.status == "fail":
            return f"failing on {names[0]}"
        return f"{' and '.join(names)} not checked" if len(names) <= 2 and names != ["error"] else "not checked"


def open_topics(results: Results) -> list[Topic]:
    """The most urgent first."""
    topics = _grouped(Finding(member, check) for member in results.members for check in member.findings())
    return sorted(topics, key=lambda t: (t.waived, t.status != "fail", -(t.findings[0].check.utilisation or 0), t.key))


def topics_since(baseline: Results, results: Results, diff: Diff) -> list[Topic]:
    """The baseline's topics that this revision does not raise again. Only what is truly gone is closed."""
    now = {member.id: member for member in results.members}
    dropped = {change.id for change in diff.changes if change.change == "dropped"}
    taken = set(diff.renamed.values())
    current = {topic.key for topic in open_topics(results)}

    def fate(finding: Finding) -> str:
        old_id = finding.member.id
        member = now.get(diff.renamed.get(old_id, "" if old_id in taken else old_id))
        return _fate(finding, member) if member else "hidden" if old_id in dropped else "removed"

    topics = []
    for topic in open_topics(baseline):
        fates = {finding.member.id: fate(finding) for finding in topic.findings}
        if topic.key not in current:
            worst = next(name for name in _FATES if name in fates.values())
            topics.append(Topic(topic.key, topic.findings, closed=worst != "hidden", note=_FATES[worst]))
        elif mended := tuple(finding for finding in topic.findings if fates[finding.member.id] == "mended"):
            part = " ".join(sorted({finding.member.id for finding in mended}))
            topics.append(Topic(topic.key, mended, closed=True, note=_FATES["mended"], part=part))
    return topics


def _fate(old: Finding, member: MemberResult) -> str:
    statuses = {check.status for check in member.findings() if Finding(member, check).subject == old.subject}
    if statuses:
        return "moved" if statuses & {"fail", old.check.status} else "hidden"
    if old.subject.startswith("load_path.") or old.check.status == "unchecked":
        return "mended"
    doubts_before = {check.id for check in old.member.findings()}
    new_doubt = any(check.status == "unchecked" and check.id not in doubts_before for check in member.findings())
    return "hidden" if new_doubt or lost_its_bars(old.member, member) else "mended"


def _grouped(findings: Iterable[Finding]) -> list[Topic]:
    groups = defaultdict(list)
    for finding in sorted(findings, key=lambda f: (-(f.check.utilisation or 0), f.member.id, f.check.id)):
        groups[finding.key].append(finding)
    return [Topic(key, tuple(group)) for key, group in groups.items()]
