"""The pile designer's result at a terminal."""

from rich.console import Console
from rich.table import Table
from rich.text import Text

from loadpath.model.pile_design import PileDesign
from loadpath.reports.verdict import STATUS_COLOURS
from loadpath.reports.wording import capital, check_name, utilisation_text


def print_design(design: PileDesign) -> None:
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = 120
    console.print(Text(f"{design.title} ({design.code})", "bold"))
    figures, checks = Table.grid(padding=(0, 2)), Table.grid(padding=(0, 2))
    for name, value in design.figures.items():
        figures.add_row(Text(name), Text(value))
    for check in design.shown_checks():
        status = Text(check.status, f"#{STATUS_COLOURS[check.status]}" if check.status in STATUS_COLOURS else "dim")
        checks.add_row(capital(check_name(check.id)), status, utilisation_text(check.utilisation), Text(check.message))
    for table in (figures, checks):
        if table.rows:
            console.print()
            console.print(table)
    console.print()
