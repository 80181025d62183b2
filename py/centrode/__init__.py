"""Centrode: design non-circular gears. See docs/api.md."""

from centrode.design import Design
from centrode.formats.exporting import export
from centrode.formats.importing import import_design, load_design
from centrode.formats.link import from_link, to_link
from centrode.messages import DesignError, Finding
from centrode.result import Result
from centrode.solver import solve

__all__ = [
    "Design",
    "DesignError",
    "Finding",
    "Result",
    "export",
    "from_link",
    "import_design",
    "load_design",
    "solve",
    "to_link",
]
