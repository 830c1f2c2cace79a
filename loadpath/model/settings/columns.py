"""Member keys of columns and bearings."""

from pydantic import Field

from loadpath.model.settings.base import Table


class ColumnKeys(Table):
    l0_mm: float | None = Field(None, gt=0, description="Effective length about both axes")
