"""What a run says about the building, in one sentence. Unlike the gate, it does not depend on options or waivers."""

from dataclasses import dataclass

from loadpath.model.results import RANK, MemberResult, Results, Status
from loadpath.reports.wording import plural

STATUS_MEANINGS: dict[Status, str] = {
    "fail": "Not adequate as modelled",
    "unchecked": "Could not be checked",
    "design": "No bars known; steel sized",
    "pass": "Verified with its bars",
}
STATUS_COLOURS: dict[Status, str] = {"fail": "C8372D", "unchecked": "E09F1F", "design": "3F7CB8", "pass": "3E9160"}


@dataclass(frozen=True)
class Verdict:
    status: Status
    headline: str


def verdict(results: Results) -> Verdict:
    counts, members = results.counts(), plural(len(results.members), "member")
    if not results.members:
        return Verdict("unchecked", "Nothing was checked")
    if counts["fail"]:
        return Verdict("fail", f"{counts['fail']:,} of {members} {'fails' if counts['fail'] == 1 else 'fail'}")
    if counts["unchecked"]:
        return Verdict("unchecked", f"{counts['unchecked']:,} of {members} could not be checked")
    if counts["design"]:
        return Verdict("design", f"No member fails, provided that {counts['design']:,} get the steel sized here")
    return Verdict("pass", "Every checked member passes")


def worst_first(member: MemberResult) -> tuple[int, float, str]:
    """A sort key."""
    return -RANK.get(member.status, 0), -(member.utilisation or 0), member.id
