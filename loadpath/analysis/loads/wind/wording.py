"""What the report says of the wind, and what it asks."""

from loadpath.analysis.loads.wind.pressures import Z_MAX, WindSite
from loadpath.model.code import DesignCode
from loadpath.model.lateral import BlockWind
from loadpath.model.results import Answer, Question
from loadpath.model.settings.climate import Wind

GIVEN = (
    "The wind is that of [[wind.force]], along the main directions of each block and in both senses, at the centre of "
    "each floor's area."
)
STILL = "There is no wind, as the settings ask."
_DUTCH_SITES = (
    ("Inland, in a town", 'area = "III"\nterrain = "built-up"'),
    ("Inland, in open country", 'area = "III"\nterrain = "open"'),
    ("In a coastal province, in a town", 'area = "II"\nterrain = "built-up"'),
    ("In a coastal province, in open country", 'area = "II"\nterrain = "open"'),
    ("On the coast", 'area = "II"\nterrain = "coast"'),
    ("On the coast of the north of Noord-Holland or of the Wadden islands", 'area = "I"\nterrain = "coast"'),
)
_OTHER_SITES = (
    ("25 m/s, in a town", 'speed_m_s = 25\nterrain = "built-up"'),
    ("25 m/s, in open country", 'speed_m_s = 25\nterrain = "open"'),
    ("26 m/s, on the coast", 'speed_m_s = 26\nterrain = "coast"'),
)


def assumptions(wind: Wind, code: DesignCode, site: WindSite, tallest: BlockWind, origin_z: float) -> list[str]:
    """Lines for the report. `origin_z` takes a level to the model's own coordinates."""
    lines = [
        f"Wind is by EN 1991-1-4 with the {code.climate} values, for {_site_words(wind, site)} and flat ground at "
        f"z = {round(tallest.ground + origin_z, -1) / 1e3 + 0.0:g} m: {site.q_p(tallest.height / 1e3) / 1e3:.2f} kN/m² "
        f"at {tallest.height / 1e3:.1f} m.",
        "Each block takes the whole wind on its own outline, as if every storey were clad, in both senses of its two "
        "main directions and with torsion. Suction on roofs and the bending of facades are left out.",
    ]
    if code.family == "VBC":
        lines.append("VBC 1995 has no wind or snow of its own: those of the Dutch annexes to EN 1991 are taken.")
    if tallest.height / 1e3 > Z_MAX:
        lines.append(f"EN 1991-1-4 ends at {Z_MAX:g} m. Its profile is continued above that height.")
    return lines


def questions(wind: Wind, code: DesignCode, site: WindSite) -> tuple[Question, ...]:
    """The site, unless the settings give both the speed and the terrain."""
    if (wind.area or wind.speed_m_s is not None) and "terrain" in wind.model_fields_set:
        return ()
    sites = _DUTCH_SITES if code.climate == "Dutch" else _OTHER_SITES
    answers = tuple(Answer(label=label, settings=f"[wind]\n{lines}") for label, lines in sites)
    text = f"Where does the building stand? The wind is taken for {_site_words(wind, site)}."
    return (Question(id="wind.site", text=text, answers=answers),)


def _site_words(wind: Wind, site: WindSite) -> str:
    area = (wind.area or "II" * site.is_dutch) if wind.speed_m_s is None else ""
    speed = f"area {area} ({site.v_b:g} m/s)" if area else f"{site.v_b:g} m/s"
    return f'{speed}, terrain "{wind.terrain}"'
