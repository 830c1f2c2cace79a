"""How a round pile's N-M diagram depends on each parameter, with the laws and the symbols of `tables`."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from loadpath import mechanics
from loadpath.checks.codes.ec2.cracking import K_STEEL
from loadpath.checks.pile.drawings import rounded
from loadpath.checks.pile.elastic import MODULAR_RATIO, tenth_fibre
from loadpath.checks.pile.stresses import K_TENTH
from loadpath.checks.pile.tables import E_S, GAMMA_LOAD, Ring
from loadpath.mechanics import ElasticPlastic, Linear
from loadpath.model.base import Floats
from loadpath.model.results import Drawing, Shape

OMEGA = 0.2
_BARS = 6
_POINTS = 41
_VARIED = {
    "f_ck": ("fck", (16, 25, 50)),
    "f_yk": ("fyk", (400, 500)),
    "count": ("bars", (4, 6, 20)),
    "beta": ("beta", (0.1, 0.2, 0.3, 0.4, 0.5)),
    "chi": ("chi", (-0.1, 0.0, 0.1)),
}


def parameter_charts(f_ck: float, f_yk: float) -> Iterator[Drawing]:
    """Yields an ultimate and a service chart for each parameter, the others staying at their usual values."""
    usual = Ring(f_ck=f_ck, f_yk=f_yk, count=_BARS)
    states: dict[str, Callable[[Ring], tuple[Floats, Floats]]] = {"Ultimate": ultimate_curve, "Service": service_curve}
    for field, (symbol, values) in _VARIED.items():
        for state, curve in states.items():
            shapes = []
            for value in values:
                nu, mu = curve(replace(usual, **{field: value}))  # type: ignore[arg-type]
                points = rounded(zip(mu, nu, strict=True), 4)
                shapes.append(Shape(form="line", role="resistance", points=points, label=f"{symbol} {value:g}"))
            yield Drawing(title=f"{state}: the effect of {symbol}", shapes=tuple(shapes), x_label="mu", y_label="nu")


def ultimate_curve(ring: Ring) -> tuple[Floats, Floats]:
    """Returns nu and mu from the tension limit to the squash load."""
    section = ring.section(OMEGA)
    N, M = mechanics.interaction([section], points=_POINTS)
    D = 2 * section.radius
    return N[0] / (D**2 * ring.f_cd), M[0] / (D**3 * ring.f_cd)


def service_curve(ring: Ring) -> tuple[Floats, Floats]:
    """Returns nu and mu, times 1.425, where the steel reaches 0.8 fyk or the tenth fibre 0.5 fck."""
    E_c = E_S / MODULAR_RATIO
    section = replace(ring.section(OMEGA), concrete=Linear(E_c), steel=ElasticPlastic(math.inf))
    D, sigma_c, sigma_s = 2 * section.radius, K_TENTH * ring.f_ck, K_STEEL * ring.f_yk
    fibre, _ = tenth_fibre(D, ring.depth, sigma_c, sigma_s)

    # The plane of strain turns about the steel at its limit, and then about the fibre at its own.
    eps_c, eps_s, steps = sigma_c / E_c, -sigma_s / E_S, np.linspace(0, 1, _POINTS)
    at_fibre = np.concatenate([eps_s + (eps_c - eps_s) * steps, np.full(_POINTS, eps_c)])
    at_steel = np.concatenate([np.full(_POINTS, eps_s), eps_s + (eps_c - eps_s) * steps])
    curvature = (at_fibre - at_steel) / (ring.depth - fibre)
    state = mechanics.strained(section, at_fibre - curvature * (D / 2 - fibre), curvature)
    return GAMMA_LOAD * state.N / (D**2 * ring.f_cd), GAMMA_LOAD * state.M / (D**3 * ring.f_cd)
