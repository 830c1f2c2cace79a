"""The combinations of EN 1990 6.4.3.2 and 6.5.3. All imposed load counts as one action."""

import numpy as np

from loadpath.analysis.loads.ledger import LOAD, STOREYS
from loadpath.model.base import Floats
from loadpath.model.code import DesignCode, UltimateRule
from loadpath.model.loads import ACTIONS, Combination
from loadpath.model.settings.loads import Loads


def combinations(code: DesignCode, loads: Loads) -> tuple[Combination, ...]:
    if loads.gamma_G is not None and loads.gamma_Q is not None:
        rule = UltimateRule(label="settings", gamma_G=loads.gamma_G, gamma_Q=loads.gamma_Q)
        return (_ultimate(rule, code), *_service(code))
    least = code.gamma_G_favourable
    favourable = Combination(f"favourable: {least:g} G", "uls", _factors(least, 0.0), favourable=True)
    return (*(_ultimate(rule, code) for rule in code.ultimate), favourable, *_service(code))


def storey_reduction(code: DesignCode, total: Floats) -> Floats:
    """(1 - alpha_n) Q, with alpha_n = (2 + (n - 2) psi_0) / n of EN 1991-1-1 (6.2), for categories A to D.

    n counts how many times the heaviest storey goes into the load, so that small floors do not relieve a large one.
    """
    imposed = np.maximum(total[LOAD][1:], 0)
    n = np.maximum(np.floor(imposed / max(total[STOREYS][1::2].max(), 1.0) + 0.1), 2)
    alpha_n = (2 + (n - 2) * psi(code, 0)) / n
    reducible = np.isin(ACTIONS[1:], ("dwelling", "office", "assembly", "shop"))
    return _factors(0.0, (1 - alpha_n) * imposed * reducible)


def psi(code: DesignCode, index: int) -> Floats:
    """psi_0, psi_1 or psi_2 of each imposed action."""
    by_use: dict[str, tuple[float, float, float]] = {str(use): values for use, values in code.psi.items()}
    return np.array([by_use[use][index] for use in ACTIONS[1:]])


def _ultimate(rule: UltimateRule, code: DesignCode) -> Combination:
    imposed = f" + {rule.gamma_Q:g} {'psi_0 ' if rule.with_psi_0 else ''}Q" if rule.gamma_Q else ""
    factors = _factors(rule.gamma_G, rule.gamma_Q * (psi(code, 0) if rule.with_psi_0 else 1.0))
    return Combination(f"{rule.label}: {rule.gamma_G:g} G{imposed}", "uls", factors, leading=not rule.with_psi_0)


def _service(code: DesignCode) -> list[Combination]:
    whole = _factors(1.0, 1.0)
    characteristic = Combination("characteristic: G + Q", "characteristic", whole, leading=True)
    if code.family == "VBC":
        return [
            characteristic,
            Combination("frequent: G + Q", "frequent", whole),
            Combination("quasi-permanent: G + Q", "quasi-permanent", whole),
        ]
    return [
        characteristic,
        Combination("frequent: G + psi_1 Q", "frequent", _factors(1.0, psi(code, 1))),
        Combination("quasi-permanent: G + psi_2 Q", "quasi-permanent", _factors(1.0, psi(code, 2))),
    ]


def _factors(permanent: float, imposed: float | Floats) -> Floats:
    factors = np.full(len(ACTIONS), float(permanent))
    factors[1:] = imposed
    return factors
