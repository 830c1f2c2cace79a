"""Renews the manual's picture of the report: `python -m tools.report_picture`. It needs Chromium on PATH."""

import shutil
import tempfile
from pathlib import Path
from urllib.parse import quote

from playwright.sync_api import sync_playwright

import loadpath

ROOT = Path(__file__).parent.parent
PICKED = "Cap B3"


def main(folder: Path) -> None:
    samples = ROOT / "samples"
    results = loadpath.check(
        samples / "apartments-engineer.ifc", config=samples / "loadpath.toml", out=folder, formats=["html"]
    )
    picked = next(member for member in results.members if member.name == PICKED)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--enable-unsafe-swiftshader"]
        )
        page = browser.new_page(viewport={"width": 1360, "height": 880})
        page.goto(f"{(folder / 'report.html').as_uri()}#member={quote(picked.id)}")
        page.wait_for_selector("body[data-ready]")
        page.click("#fit")
        page.wait_for_selector("#forces a")
        page.screenshot(path=ROOT / "docs" / "images" / "report.png")
        browser.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
