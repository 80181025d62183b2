"""What the export dialog and the printed sheet show of a kit."""

from typing import Any

from centrode.parts.kit import Kit
from centrode.result import Result


def preview(kit: Kit, result: Result) -> dict[str, Any]:
    return {
        "parts": [{"contours": p.contours, "pitch": p.pitch, "marks": p.marks} for p in kit.parts],
        "warnings": result.run_warnings() + kit.warnings,
        "doesNotRun": result.verdict == "does not run",
    }
