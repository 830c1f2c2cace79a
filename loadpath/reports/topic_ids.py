"""The ids of BCF topics. An id stays with its members, since people comment on it and assign it in their own tools."""

import uuid
from dataclasses import replace

from loadpath.model.results import Results
from loadpath.reports.diff import Diff
from loadpath.reports.pairing import successors
from loadpath.reports.topics import Topic, filed_topics, heirs, topics_since

_NAMESPACE = uuid.UUID("5b0f6c1e-7d0a-4c53-9a55-1f3c8e2d7a41")  # every topic id descends from it: never change it


def project_id(results: Results) -> uuid.UUID:
    return uuid.uuid5(_NAMESPACE, results.project_key())


def issued(results: Results) -> list[Topic]:
    """Its open topics, with the ids that its BCF gives them."""
    return [_with_id(topic, results) for topic in filed_topics(results)]


def issued_since(baseline: Results, results: Results, diff: Diff) -> list[Topic]:
    """The topics of the baseline that do not continue. A part that is split off a topic gets an id of its own."""
    project = project_id(baseline)
    return [
        replace(topic, guid=str(uuid.uuid5(project, "\n".join((*topic.key, topic.part)))))
        if topic.part
        else _with_id(topic, baseline)
        for topic in topics_since(baseline, results, diff)
    ]


def inherited_ids(baseline: Results, results: Results) -> dict[str, str]:
    """`Results.topic_ids`: a topic takes the id of the baseline's topic that had its members."""
    earlier, topics = issued(baseline), filed_topics(results)
    taken_over = {new: earlier[old].guid for old, new in heirs(earlier, topics, successors(baseline, results)).items()}
    used = {topic.guid for topic in earlier}
    ids = {}
    for number, topic in enumerate(topics):
        guid = own = _own_id(topic, results)
        while guid in used:  # its first member has come over from a topic that lives on
            guid = str(uuid.uuid5(uuid.UUID(guid), "next"))
        ids[own] = taken_over.get(number, guid)
    return {own: guid for own, guid in ids.items() if own != guid}


def _with_id(topic: Topic, results: Results) -> Topic:
    own = _own_id(topic, results)
    return replace(topic, guid=results.topic_ids.get(own, own))


def _own_id(topic: Topic, results: Results) -> str:
    """Release 0.1 named no member in it, so that the next failure on a storey took the id of the last."""
    members = "" if results.is_of_first_release() else f"from {min(member.id for member in topic.members)}"
    return str(uuid.uuid5(project_id(results), "\n".join((*topic.key, members))))
