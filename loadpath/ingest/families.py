"""What a name says of a material, in English, Dutch, German, French, Spanish and Portuguese."""

import re
import unicodedata
from functools import lru_cache

from loadpath.model.elements import Material
from loadpath.model.grades import is_lightweight, parse_concrete
from loadpath.model.materials import Family

# The first row that matches decides, so compounds stand before their parts: aerated concrete is masonry, and
# Stahlbeton is not steel. Weights are kN/m³, after EN 1991-1-1 annex A where it has them.
_ROWS: tuple[tuple[Family, float, str], ...] = (
    ("other", 0.01, r"\bair\b|\blucht|spouw\b|\bluft|cavity|\bvoid\b|\bvide\b|camara de a|virtual"),
    ("other", 6.0, r"schuimbeton|schaumbeton|foam(ed)? concrete"),
    ("masonry", 8.0, r"cellenbeton|gasbeton|porenbeton|aerated|\baac\b|ytong|(beton|hormigon|concreto) cel+ula"),
    ("masonry", 20.0, r"concrete (masonry|block|brick)|\bcmu\b|beton(steen|blok|stein|block)|parpaing|\bblo(que|co|c)s?\b"),
    ("other", 20.0, r"screed|dekvloer|estrich|\bchape\b|contrapiso|betonilha|recrecido|anhydri|afwerk(vloer|laag)"),
    ("other", 24.0, r"blinding|werkvloer|sauberkeit|magerbeton|de proprete|de limpieza|lean concrete|(beton|concrete) ?(tegel|tile|pav)"),
    ("other", 0.5, r"insul|\bisol|isolat|damm(ung|stoff)|warmedamm|aisla|\b(eps|xps|pir|pur|pu)\b|(rock|mineral|glass) ?wool|(steen|glas)wol|wolle|polystyr|\bfoam"),
    ("steel", 78.5, r"betonstaal|betonstahl|wapeningsstaal|reinforc\w+ ?steel|\brebar"),
    ("timber", 7.0, r"betonplex|betonmultiplex"),
    ("concrete", 25.0, r"concret|beton|betao|hormigon|precast|breedplaat|kanaalplaat|hollow ?core|druklaag|predal|\bstb\b|shotcrete|in ?situ\b|\bihwg?\b"),
    ("other", 1.5, r"metal ?stud|\bstuds?\b|drywall|trockenbau|\bhsb\b|sandwich"),
    ("masonry", 18.5, r"kalkzand|kalksand|\bkzs\b|\bks\b|calcium ?silicate|sand ?lime"),
    ("other", 10.0, r"gips|gyps|plasterboard|platre|\byeso|\bgesso|pladur"),
    ("masonry", 20.0, r"masonry|brick|\bblock(work|s)?\b|metsel|baksteen|mauerwerk|ziegel|klinker|maconnerie|brique|ladrillo|mamposteria|alvenaria|tijolo|poroton|porotherm|snelbouw"),
    ("other", 27.0, r"alumin"),
    ("steel", 78.5, r"steel|staal|stalen|stahl|\bacier|\bacero|\baco\b|\bmetaa?l+\b|\biron\b|\brvs\b|\bs ?(235|275|355|420|460)(?!\d)|\ba ?(36|992|572)(?!\d)"),
    ("timber", 5.0, r"timber|wood|lumber|glulam|hout|holz|\bbois\b|madera|madeira|\b(clt|osb|lvl|bsh|kvh|oak|pine)\b|vuren|multiplex|underlayment|\bgl ?\d\d"),
    ("other", 25.0, r"\bglas|glazing|\bverre|vitrage|vidrio|vidro"),
    ("masonry", 26.0, r"\bstone|(lime|sand)stone|natuursteen|hardsteen|naturstein|\bpierre|piedra|\bpedra|granit|marble|marmer"),
    ("other", 20.0, r"mortar|mortel|mortier|mortero|argamassa|plaster|\bstuc|putz\b|enduit|\btiles?\b|tegel|fliese|carrelage|ceram|keram|cement|zement|terrazzo"),
    ("other", 19.0, r"\bsoil|\bearth|\bsand\b|gravel|\bzand\b|grind\b|\bgrond\b|\bkies|\berde|\bterre\b|\bgrava|substra"),
    ("other", 23.0, r"asphalt|asfalt"),
    ("other", 12.0, r"bitum|epdm|dakbedekking|roofing|membran|folie|\bpvc\b|rubber|neopre|plastic|kunststof|carpet|tapijt|linoleum|vinyl"),
    ("other", 75.0, r"zin[ck]\b|copper|\bkoper|kupfer"),
)  # fmt: skip
_PATTERNS = tuple((family, weight * 1e-6, re.compile(pattern)) for family, weight, pattern in _ROWS)
_UNREINFORCED = re.compile(
    r"(non|un) ?reinforced|plain concrete|mass concrete|ongewapend|unbewehrt|non arme|en masa|\bhm ?\d\d|simples\b"
)
_STEEL_PROFILE = re.compile(
    r"\b(he ?[abm] ?\d{3}|he ?\d{3,4} ?[abm]|(ipe|ipn|inp|unp|upn|upe|ub|uc|shs|rhs|chs|hss|pfc|thq|sfb) ?\d{2,4}|"
    r"w ?\d{1,3} ?x ?\d+)|\bkoker|hoeklijn|wide flange|universal (beam|column)"
)
_TIMBER_CLASSES = {14, 16, 18, 22, 24, 27}
_LIGHTWEIGHT = 20e-6
STEEL = Material("", "steel", 78.5e-6)


def plain(text: str) -> str:
    """Lower case without accents, with words apart: `Béton_ArméC30` gives `beton arme c30`."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:500])
    letters = unicodedata.normalize("NFKD", text.casefold()).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", " ", letters).strip()


@lru_cache(maxsize=4096)
def material_named(name: str) -> Material:
    """The family, weight and grade that the name of a material tells."""
    if is_lightweight(name):
        return Material(name, "other", _LIGHTWEIGHT)
    material = _by_words(name)
    grade = parse_concrete(name)
    if material.family == "unknown" and grade and not (grade.f_ck in _TIMBER_CLASSES and "/" not in name):
        material = Material(name, "concrete", 25e-6)
    if material.family != "concrete":
        return material
    return Material(name, "concrete", material.weight, grade, bool(_UNREINFORCED.search(plain(name))))


@lru_cache(maxsize=4096)
def material_hinted(label: str) -> Material:
    """What the name of an element, its type or its profile tells. There `C30` and `B25` are marks, not grades."""
    if _STEEL_PROFILE.search(plain(label)) and _by_words(label).family != "concrete":
        return STEEL
    material = _by_words(label)
    grade = grade_in_label(label)
    if material.family == "concrete" or (grade and material.family == "unknown"):
        return Material("", "concrete", 25e-6, grade, bool(_UNREINFORCED.search(plain(label))))
    return Material("", material.family, material.weight)


def grade_in_label(label: str):  # noqa
    match = re.search(r"(?<![A-Za-z0-9])C\d\d[/_]\d\d\d?(?!\d)", label)
    return parse_concrete(match[0]) if match else None


def _by_words(name: str) -> Material:
    words = plain(name)
    for family, weight, pattern in _PATTERNS:
        if pattern.search(words):
            return Material(name, family, weight)
    return Material(name)
