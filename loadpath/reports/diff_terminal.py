"""Prints what changed between two revisions."""

from rich.console import Console
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from loadpath.reports.diff import Change, Diff
from loadpath.reports.wording import member_name, one_line

_STYLES = {"mended": "green", "better": "green", "worse": "yellow", "new": "yellow"}
_INPUTS_SHOWN = 4


def print_diff(diff: Diff, console: Console, limit: int | None = 20) -> None:
    """Regressions come first. `limit` caps the members that are listed."""
    console.print(Text.assemble(("Since the baseline: ", "bold"), diff.summary()))
    if diff.alert:
        console.print(Panel(Text(diff.alert, "bold"), title="Not mended", title_align="left", border_style="red"))
    for note in diff.notes:
        console.print(Text(one_line(note)))
    table = Table.grid(padding=(0, 2))
    table.add_column(no_wrap=True)
    table.add_column(overflow="fold")
    for change in diff.changes[:limit]:
        style = "bold red" if change.regression else _STYLES.get(change.change, "dim")
        table.add_row(Text(f"  {change.change}", style), _details(change))
    if diff.changes:
        console.print(table)
    if limit is not None and len(diff.changes) > limit:
        console.print(Text(f"  and {len(diff.changes) - limit:,} more; `loadpath diff --all` lists them.", "dim"))


def _details(change: Change) -> Text:
    lines = [Text.assemble((member_name(change), "bold"), f": {change.transition()}")]
    if change.inputs:
        more = ", ..." if len(change.inputs) > _INPUTS_SHOWN else ""
        lines.append(Text(one_line(", ".join(change.inputs[:_INPUTS_SHOWN]) + more), "cyan"))
    lines += [Text(one_line(reason)) for reason in change.reasons]
    return Text("\n").join(lines)
