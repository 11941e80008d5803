"""Find and start the Chromium that checks the built pages."""

import os
import shutil
from pathlib import Path

from playwright.sync_api import Browser, Playwright

HOW_TO_GET = (
    "No Chromium: run 'python -m playwright install chromium', or set CHROMIUM to its path."
)
# The headless shell is the same engine with no windows to manage, which makes it the quickest.
NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")


def launch(playwright: Playwright) -> Browser | None:
    """Start the browser named by CHROMIUM, else one on PATH, else Playwright's own, if any."""
    if chosen := os.environ.get("CHROMIUM"):
        found = shutil.which(chosen)
        if found is None:
            raise ValueError(f"CHROMIUM must name a program, got {chosen!r}")
    else:
        found = next(filter(None, map(shutil.which, NAMES)), playwright.chromium.executable_path)
    return playwright.chromium.launch(executable_path=found) if Path(found).exists() else None
