"""Finds the members that rest on each guess, by following its load down the support graph."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from loadpath.model.base import Floats
from loadpath.model.guesses import ASSUMED_USE, Guess, Reliance
from loadpath.model.loads import ACTIONS, Takedown
from loadpath.model.members.base import Member
from loadpath.model.structure import Structure

_TRACE = 0.02  # of a member's load: a guess that brings less does not bear on it


def with_guesses(
    members: Sequence[Member], guesses: Sequence[Guess], structure: Structure, takedown: Takedown
) -> list[Member]:
    """The members, each with the guesses that bear on it."""
    everywhere = [number for number, guess in enumerate(guesses) if guess.checks and not (guess.parts or guess.loads)]
    shares = _shares(guesses, structure, takedown)
    found = []
    for member in members:
        own = dict.fromkeys(everywhere, 1.0)
        floors = [structure.floor_of[part].id for part in member.parts if part in structure.floor_of]
        for node in (*member.parts, *floors):
            own |= {number: max(share, own.get(number, 0.0)) for number, share in shares.get(node, {}).items()}
        added = tuple(_reliance(guesses[number], own[number]) for number in sorted(own))
        added += _on_use(member, (*floors[:1], *member.parts[:1]), takedown)
        found.append(member.model_copy(update={"guesses": member.guesses + added}) if added else member)
    return found


def _on_use(member: Member, nodes: Sequence[str], takedown: Takedown) -> tuple[Reliance, ...]:
    """The share of its load that is imposed on offices, which is what floors are unless something tells."""
    loads = next((takedown.loads[node] for node in nodes if node in takedown.loads), None)
    if loads is None or any(given.source == "forces" for given in member.inputs.values()):
        return ()
    share = min(float(loads.total[ACTIONS.index("office")]) / max(_gravity(loads.total), 1.0), 1.0)
    return (Reliance(question=ASSUMED_USE, text="", share=round(share, 3), checks=()),) if share > _TRACE else ()


def _reliance(guess: Guess, share: float) -> Reliance:
    return Reliance(
        question=guess.id, text=guess.text, undermines=guess.undermines, share=round(share, 3), checks=guess.checks
    )


def _shares(guesses: Sequence[Guess], structure: Structure, takedown: Takedown) -> Mapping[str, dict[int, float]]:
    """By part or floor, and by the number of the guess: the share of its load that the guess explains."""
    shares: dict[str, dict[int, float]] = defaultdict(dict)
    arriving: dict[str, Floats] = defaultdict(lambda: np.zeros(len(guesses)))
    for number, guess in enumerate(guesses):
        for node, load in guess.loads.items():
            arriving[node][number] += load
    for node in structure.order:
        if node not in arriving or node not in takedown.loads:
            continue
        loads, guessed = takedown.loads[node], arriving[node]
        share = np.minimum(guessed / max(_gravity(loads.total), 1.0), 1.0)
        shares[node] = {number: float(share[number]) for number in np.flatnonzero(share > _TRACE).tolist()}
        for reaction in loads.reactions:
            arriving[reaction.support.lower] += share * max(_gravity(reaction.force[0]), 0.0)
    for number, guess in enumerate(guesses):
        for node in guess.parts:
            shares[node][number] = 1.0
    return shares


def _gravity(load: Floats) -> float:
    return float(load[: len(ACTIONS)].sum())
