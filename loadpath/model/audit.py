"""The account of the model's weight and floor area: what is applied, and why the rest is not."""

from pydantic import Field

from loadpath.model.base import Record


class AuditEntry(Record):
    """Weight or floor area that is in the model and not in the loads."""

    reason: str
    explained: bool = Field(True, description="False where the audit fails")
    weight_kN: float = Field(0.0, description="Without what has no known unit weight")
    area_m2: float = 0.0
    global_ids: tuple[str, ...] = ()


class Audit(Record):
    applied_weight_kN: float = Field(0.0, description="The elements' own weight")
    applied_area_m2: float = Field(0.0, description="The floors and roofs that take finishes and imposed load")
    entries: tuple[AuditEntry, ...] = ()

    @property
    def holds(self) -> bool:
        return all(entry.explained for entry in self.entries)

    def summary(self) -> str:
        """Returns one line for a report."""
        line = f"{self.applied_weight_kN:,.0f} kN of own weight and {self.applied_area_m2:,.0f} m² of floor applied"
        for explained, words in ((True, "listed with a reason"), (False, "MISSING")):
            if entries := [entry for entry in self.entries if entry.explained == explained]:
                weight, area = sum(entry.weight_kN for entry in entries), sum(entry.area_m2 for entry in entries)
                line += f"; {weight:,.0f} kN and {area:,.0f} m² {words}"
        return line
