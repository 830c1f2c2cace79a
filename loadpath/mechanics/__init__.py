"""The section solver: plane sections of concrete, bars and steel profiles, thousands in one call.

N, mm and MPa. Compression and shortening are positive. A section lies in axes (u, v), and moments are taken about
their origin: `M_u` is N times its eccentricity along u. An `angle` points from u to the most compressed side, square to
the neutral axis. Every function takes one section, a sequence or a `Sections` batch, broadcasts it against its
one-dimensional arguments, and returns arrays. What a section cannot carry is NaN.
"""

from loadpath.mechanics.curvature import at_curvature, cracked, moment_curvature, under_forces
from loadpath.mechanics.integration import State, strained
from loadpath.mechanics.laws import (
    ElasticPlastic,
    Linear,
    ParabolaRectangle,
    RigidPlastic,
    Sargin,
    bilinear,
    parabola_rectangle,
    rigid_steel,
)
from loadpath.mechanics.sections import CrossSection, Sections, bar_ring, i_profile, rectangle
from loadpath.mechanics.ultimate import (
    axial_limits,
    interaction,
    interaction_surface,
    required_steel,
    resistance,
    ultimate,
)

__all__ = [
    "CrossSection",
    "ElasticPlastic",
    "Linear",
    "ParabolaRectangle",
    "RigidPlastic",
    "Sargin",
    "Sections",
    "State",
    "at_curvature",
    "axial_limits",
    "bar_ring",
    "bilinear",
    "cracked",
    "i_profile",
    "interaction",
    "interaction_surface",
    "moment_curvature",
    "parabola_rectangle",
    "rectangle",
    "required_steel",
    "resistance",
    "rigid_steel",
    "strained",
    "ultimate",
    "under_forces",
]
