"""The findings as a reader wants them: each cause once, with the members that only hang on it beneath it."""

from collections import defaultdict
from dataclasses import dataclass, replace

from loadpath.model.results import Cause, MemberResult, Results
from loadpath.reports.topics import Topic, open_topics
from loadpath.reports.wording import member_name, plural

_NAMED = 3


@dataclass(frozen=True)
class RootCause:
    topic: Topic  # without the findings that follow from another, or that a question settles
    dependants: tuple[MemberResult, ...]

    @property
    def cause(self) -> Cause:
        return self.topic.findings[0].check.cause_of_finding() or "input"

    @property
    def label(self) -> str:
        """Its status, or `defect` for a failure of the model."""
        return "defect" if self.topic.status == "fail" and self.cause == "model" else self.topic.status

    @property
    def beneath(self) -> str:
        """Such as "5 members hang on it: Column A, Column B, Column C and others."; empty where none does."""
        if not self.dependants:
            return ""
        count, names = len(self.dependants), ", ".join(map(member_name, self.dependants[:_NAMED]))
        return f"{plural(count, 'member')} hang{'s' * (count == 1)} on it: {names}{' and others' * (count > _NAMED)}."


def root_causes(results: Results) -> list[RootCause]:
    """The most urgent first. What is unchecked only for want of an answer stands under `results.questions` instead."""
    asked = {question.id for question in results.questions}
    following: dict[str, dict[str, MemberResult]] = defaultdict(dict)
    topics = []
    for topic in open_topics(results):
        for member, check in topic.findings:
            if check.root:
                following[check.root][member.id] = member
        own = tuple(
            finding
            for finding in topic.findings
            if not (finding.check.root or (topic.status == "unchecked" and finding.check.question in asked))
        )
        topics += [replace(topic, findings=own)] if own else []
    found = []
    for topic in topics:
        roots = topic.members if topic.findings[0].check.id.startswith("load_path.") else []
        roots = [] if topic.findings[0].check.id in ("load_path.duplicate", "load_path.loads") else roots
        dependants = {key: member for root in roots for key, member in following.pop(root.id, {}).items()}
        found.append(RootCause(topic, tuple(dependants.values())))
    return found
