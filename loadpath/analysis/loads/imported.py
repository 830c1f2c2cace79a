"""Loads and reactions from an IfcStructuralAnalysisModel. Only their vertical forces are used."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from loadpath.analysis.loads.element_loads import ExtraLoads
from loadpath.analysis.loads.floor_loads import storey_use
from loadpath.analysis.loads.ledger import LOAD, actions
from loadpath.analysis.loads.sampling import Samples, along_path
from loadpath.model.base import Floats
from loadpath.model.cases import IMPOSED, PERMANENT
from loadpath.model.elements import ImportedAction
from loadpath.model.loads import Combination
from loadpath.model.settings.loads import Loads
from loadpath.model.structure import GREATEST_GAP, Part, Structure

ORIGIN = "analysis model"
_COVERS = 0.8  # area loads on this share of a slab replace its default


class ImportedLoads:
    """Applied loads are added. A reaction raises the derived load, but never lowers it: the file may be partial."""

    def __init__(self, structure: Structure, settings: Loads, given: Sequence[ImportedAction]) -> None:
        self._structure, self._settings = structure, settings
        self._applied: list[tuple[ImportedAction, Part]] = []
        self._reactions: dict[str, dict[tuple[str, str], float]] = defaultdict(lambda: defaultdict(float))
        self._unused: Counter[str] = Counter()
        self._raised = self._kept = 0
        if given:
            self._parts = list(structure.parts.values())
            self._plans = shapely.STRtree([part.plan for part in self._parts])
            self._by_element: dict[str, list[Part]] = defaultdict(list)
            for part in self._parts:
                for element in part.elements:
                    self._by_element[element.key].append(part)
        for action in given:
            self._file(action)

    def add_applied(self, extra: ExtraLoads) -> None:
        for action, part in self._applied:
            points, load = np.array(action.points)[:, :2], self._load(part, action.nature, -action.force[2])
            if (area := _area_of(action)) is not None:
                extra.add_pressure(ORIGIN, part, area, load / area.area)
            elif part.role in ("column", "pile"):
                extra.add(ORIGIN, part, Samples(part.end[None, :2], np.ones(1)), load)
            elif np.ptp(points, axis=0).max() > 1:
                extra.add(ORIGIN, part, along_path(points), load)
            else:
                extra.add(ORIGIN, part, Samples(points[:1], np.ones(1)), load)

    def covered(self, nature: str) -> set[str]:
        """The slabs whose finishes (`permanent`) or imposed load the analysis model gives."""
        areas: dict[Part, list[shapely.Geometry]] = defaultdict(list)
        for action, part in self._applied:
            if action.nature == nature and (area := _area_of(action)) is not None:
                areas[part].append(area)
        return {p.id for p, plans in areas.items() if (shapely.union_all(plans) & p.plan).area > _COVERS * p.plan.area}

    def shortfall(self, part: Part, derived: Floats, combinations: Sequence[Combination]) -> Floats | None:
        """(actions,) what must be added at this part to reach its reactions in the analysis model."""
        if part.id not in self._reactions:
            return None
        by_nature: dict[str, list[float]] = defaultdict(list)
        for (nature, _), force in self._reactions[part.id].items():
            by_nature[nature].append(force)
        imposed = sum(force for force in by_nature["imposed"] if force > 0)
        more = self._load(part, "permanent", max(sum(by_nature["permanent"]) - derived[PERMANENT], 0.0))
        more += self._load(part, "imposed", max(imposed - derived[IMPOSED].sum(), 0.0))
        for situation in ("characteristic", "uls"):
            if by_nature[situation]:
                given = max(by_nature[situation])
                chosen = (each for each in combinations if each.situation == situation)
                lacking = min((given - each.factors[LOAD] @ (derived + more)) / each.gamma_G for each in chosen)
                more[PERMANENT] += max(lacking, 0.0)
        self._raised += bool(more.any())
        self._kept += not more.any()
        return more if more.any() else None

    def assumptions(self) -> list[str]:
        lines = []
        if self._applied:
            lines.append(f"The vertical forces of {len(self._applied)} load(s) in the analysis model are applied.")
        if self._reactions:
            lines.append(
                f"Reactions in the analysis model raise the load on {self._raised} element(s). On {self._kept} the "
                "derived load is the greater, and is kept. Their moments and horizontal forces are not used."
            )
        return lines

    def warnings(self) -> list[str]:
        return [f"{count} action(s) in the analysis model {why}." for why, count in sorted(self._unused.items())]

    def _file(self, action: ImportedAction) -> None:
        if not any(action.force) and not any(action.moment):
            return
        if action.nature == "other" or (action.role == "applied" and action.nature not in ("permanent", "imposed")):
            self._unused["are left out: their load case is neither permanent nor imposed"] += 1
        elif abs(action.force[2]) < 1e-6:
            self._unused["are left out: they have no vertical force"] += 1
        elif (part := self._part_of(action)) is None:
            self._unused["are left out: they meet no element of the load path"] += 1
        elif action.role == "applied":
            self._applied.append((action, part))
        else:
            self._reactions[part.id][action.nature, action.case] += action.force[2]

    def _part_of(self, action: ImportedAction) -> Part | None:
        """The element that the file links it to, or else the one that is there."""
        if not action.points:
            return None
        centre = np.mean(action.points, axis=0)
        spot = shapely.Point(centre[:2])
        linked = self._by_element.get(self._structure.aliases.get(action.element, action.element), [])
        if action.role == "reaction":
            linked = [part for part in linked if part.role not in ("slab", "beam")]

        def distance(part: Part) -> float:
            return float(np.hypot(part.plan.distance(spot), max(part.bottom - centre[2], centre[2] - part.top, 0.0)))

        near = (self._parts[index] for index in self._plans.query(spot, "dwithin", GREATEST_GAP))
        roles = _roles_for(action)
        candidates = linked or [part for part in near if part.role in roles and distance(part) <= GREATEST_GAP]
        end = (lambda part: part.bottom) if action.role == "reaction" else (lambda part: part.top)
        return min(candidates, key=lambda p: (round(distance(p) + abs(end(p) - centre[2]) / 10), p.id), default=None)

    def _load(self, part: Part, nature: str, force: float) -> Floats:
        return actions(force) if nature == "permanent" else actions(0, force, storey_use(self._settings, part.storey))


def _roles_for(action: ImportedAction) -> tuple[str, ...]:
    if action.role == "reaction":
        return "column", "wall", "cap", "footing", "pile"
    return ("slab",) if _area_of(action) is not None else ("slab", "beam", "column", "wall", "cap", "footing", "pile")


def _area_of(action: ImportedAction) -> shapely.Geometry | None:
    """None for a point, a line or an upright face."""
    if len(action.points) < 3:
        return None
    area = shapely.make_valid(shapely.Polygon(np.array(action.points)[:, :2]), method="structure", keep_collapsed=False)
    return area if area.area > 1e4 else None
