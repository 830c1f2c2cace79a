"""What a name says of a material, in English, Dutch, German, French, Spanish and Portuguese."""

import re
import unicodedata
from functools import lru_cache

from loadpath.model.elements import Material
from loadpath.model.grades import is_lightweight, parse_concrete, parse_steel
from loadpath.model.materials import CONCRETE_WEIGHT, Concrete, Family

_CONCRETE = (
    r"concret|beton|betao|hormigon|precast|breedplaat|kanaalplaat|hollow ?core|druklaag|predal|shotcrete"
    r"|\b(stb|ihwg?|in ?situ)\b"
)
_SCREED = r"screed|dekvloer|estrich|\bchape\b|contrapiso|betonilha|recrecido|anhydri|afwerk(vloer|laag)"
# The first row that matches decides, so compounds stand before their parts: aerated concrete is masonry, and
# Stahlbeton is not steel. Weights are in kN/m³.
_ROWS: tuple[tuple[Family, float, str], ...] = (
    ("other", 8.0, r"schuimbeton|schaumbeton|foam(ed)? concrete"),
    ("masonry", 8.0, r"(cellen|gas|poren) ?beton|aerated|\baac\b|ytong|(beton|hormigon|concreto) cel+ula"),
    ("masonry", 20.0, r"concrete (masonry|block|brick)|\bcmu\b|beton(steen|blok|stein|block)|parpaing"),
    ("masonry", 20.0, r"\bblo(que|co|c)s? (de )?(concreto|hormigon|beton|ceram)|blockwork|^blocks?$"),
    ("other", 20.0, _SCREED),
    ("other", 24.0, r"blinding|werkvloer|sauberkeit|magerbeton|de proprete|de limpieza|lean concrete"),
    ("other", 24.0, r"(beton|concrete) ?(tegel|tile|pav)"),
    ("steel", 78.5, r"betonstaal|betonstahl"),
    ("timber", 7.0, r"betonplex|betonmultiplex"),
    ("concrete", 25.0, _CONCRETE),
    ("other", 1.5, r"metal ?stud|\bstuds?\b|drywall|trockenbau"),
    ("masonry", 18.5, r"kalkzand|kalksand|\bkzs\b|^ks$|calcium ?silicate|sand ?lime"),
    ("other", 10.0, r"gips|gyps|plasterboard|platre|\byeso|\bgesso|pladur"),
    ("masonry", 20.0, r"masonry|brick|metsel|baksteen|mauerwerk|ziegel|klinker|maconnerie|brique|ladrillo"),
    ("masonry", 20.0, r"mamposteria|alvenaria|tijolo|poroton|porotherm|snelbouw"),
    ("other", 0.5, r"insul|\bisol|isolat|dammung|dammstoff|aisla|\b(eps|xps|pir|pur|pu)\b|polystyr|\bfoam"),
    ("other", 0.5, r"(rock|mineral|glass) ?wool|(steen|glas|minerale ?)wol|wolle\b|\blaine\b"),
    ("other", 0.01, r"\bair\b|\blucht|spouw\b|\bluft|cavity$|\bvoid\b|\bvide\b|camara de a|virtual"),
    ("other", 27.0, r"alumin"),
    ("steel", 78.5, r"steel|staal|stalen|stahl|\bacier|\bacero|\baco\b|\bmetaa?l+\b|\biron\b|\brvs\b|^rebar"),
    ("timber", 5.0, r"timber|wood|lumber|glulam|(?<!wit)hout|holz|\bbois\b|madera|madeira|vuren|multiplex"),
    ("timber", 5.0, r"\b(clt|osb|lvl|bsh|kvh|hsb|oak|pine)\b|underlayment"),
    ("other", 25.0, r"\bglas|glazing|\bverre|vitrage|vidrio|vidro"),
    ("masonry", 26.0, r"\bstone|(lime|sand)stone|natuursteen|hardsteen|naturstein|\bpierre|piedra|\bpedra|granit"),
    ("other", 20.0, r"mortar|mortel|mortier|mortero|argamassa|\bplaster|\bstuc|putz\b|enduit|cement|zement"),
    ("other", 22.0, r"\btiles?\b|tegel|fliese|carrelage|ceram|keram|terrazzo|marble|marmer|asphalt|asfalt"),
    ("other", 19.0, r"\bsoil|\bearth\b|\bsand\b|gravel|\bzand\b|grind\b|^grond\b|\bkies|\berde|\bterre\b|\bgrava"),
    ("other", 12.0, r"bitum|epdm|dakbedekking|roofing|membran|folie|\bpvc\b|rubber|neopre|plastic|kunststof"),
    ("other", 12.0, r"carpet|tapijt|linoleum|vinyl"),
    ("other", 75.0, r"zin[ck]\b|copper|\bkoper|kupfer"),
)
_PATTERNS = tuple((family, weight * 1e-6, re.compile(pattern)) for family, weight, pattern in _ROWS)
_STEEL_GRADE = re.compile(r"\b(s ?(235|275|355|420|460)|a ?(36|992|572)|st ?(37|52))(?!\d)")
_TIMBER_GRADE = re.compile(r"\b(gl ?\d\d|c ?(14|18|22|24|27)$)")
_UNREINFORCED = re.compile(
    r"(non|un) ?reinforced|plain concrete|mass concrete|ongewapend|unbewehrt|non arme|en masa|\bhm ?\d\d|simples\b"
)
_STEEL_PROFILE = re.compile(
    r"\b(he ?[abm] ?\d{3}|he ?\d{3,4} ?[abm]\b|(ipe|ipn|inp|unp|upn|upe|shs|rhs|chs|hss|pfc|thq|sfb) ?\d{2,4}"
    r"|u[bc] ?\d{3} ?x ?\d{3} ?x|w\d{1,3}x\d{1,3}\b)|\bkoker|hoeklijn|wide flange|universal (beam|column)"
)
_FULL_GRADE = re.compile(r"(?<![A-Za-z0-9])C\d\d[/_]\d\d\d?(?!\d)|\d\d ?MPa|(?<![A-Za-z0-9])HA-\d\d\b")
_LIGHTWEIGHT = 20e-6
STEEL = Material("", "steel", 78.5e-6)


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Lower case without accents, with words apart: `Béton_ArméC30` gives `beton arme c30`."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", text[:500]) if not unicodedata.combining(c))
    return re.sub(r"[^a-z0-9]+", " ", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", letters).casefold()).strip()


@lru_cache(maxsize=4096)
def material_named(name: str) -> Material:
    """The family, weight and grade that the name of a material tells."""
    if is_lightweight(name):
        return Material(name, "other", _LIGHTWEIGHT)
    words, grade = plain(name), parse_concrete(name)
    family, weight = _by_words(words)
    if family == "unknown" and _TIMBER_GRADE.search(words):
        family, weight = _by_words("timber")
    elif family == "concrete" or (family == "unknown" and grade):
        return Material(name, "concrete", CONCRETE_WEIGHT, grade, bool(_UNREINFORCED.search(words)))
    elif family == "unknown" and (_STEEL_GRADE.search(words) or parse_steel(name)):
        family, weight = _by_words("steel")
    return Material(name, family, weight)


@lru_cache(maxsize=4096)
def material_hinted(label: str) -> Material:
    """What the name of an element, its type or its profile tells. There `C30` and `S235` are marks, not grades."""
    words, grade = plain(label), grade_in_label(label)
    family, weight = _by_words(words)
    if family == "concrete" or (family in ("other", "unknown") and (grade or re.search(_CONCRETE, words))):
        return Material("", "concrete", CONCRETE_WEIGHT, grade, bool(_UNREINFORCED.search(words)))
    return STEEL if _STEEL_PROFILE.search(words) else Material("", family, weight)


def is_screed(name: str) -> bool:
    return bool(re.search(_SCREED, plain(name)))


@lru_cache(maxsize=4096)
def grade_in_label(label: str) -> Concrete | None:
    return parse_concrete(" ".join(_FULL_GRADE.findall(label[:500])))


def _by_words(words: str) -> tuple[Family, float]:
    return next(((family, weight) for family, weight, pattern in _PATTERNS if pattern.search(words)), ("unknown", 0.0))
