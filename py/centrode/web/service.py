"""The worker's answers: one JSON request in, one encoded answer out.

A request holds a `design`, a `link`, or a `file` in base64. The answer holds whatever could be
made of it: the `design` with its `link`, `file` and `form`, then a `scene` or an `error`.
"""

import binascii
import json
import time
from typing import Any

from centrode.design import FORMAT_VERSION, Design, check_version, family_named, tidy_keys
from centrode.formats.design_file import design_text, parse_design
from centrode.formats.link import read_fragment, write_fragment
from centrode.messages import DesignError
from centrode.solver import solve
from centrode.web import wire
from centrode.web.form import editable, family_form
from centrode.web.scene import scene


def answer(request: str) -> bytes:
    start = time.perf_counter()
    reply = respond(json.loads(request))
    return wire.encode(reply | {"milliseconds": 1000 * (time.perf_counter() - start)})


def respond(request: dict[str, Any]) -> dict[str, Any]:
    try:
        data = _requested(request)
        check_version(data.get("version", FORMAT_VERSION))
        family = family_named(data.get("family"))
    except DesignError as error:
        return {"error": {"message": error.message}}
    shown = {"version": FORMAT_VERSION, "family": family.name, **editable(family, data)}
    solved: dict[str, float] = {}
    reply: dict[str, Any] = {}
    try:
        design = Design.from_dict(data)
        shown = design.to_dict()
        result = solve(design)
        solved = result.dimensions
        reply["scene"] = scene(result)
    except DesignError as error:
        reply["error"] = {
            "message": error.message,
            "field": error.field,
            "position": error.position,
        }
    return reply | {
        "design": shown,
        "link": write_fragment(shown),
        "file": design_text(shown),
        "form": family_form(family, shown, solved),
    }


def _requested(request: dict[str, Any]) -> dict[str, Any]:
    if "file" in request:
        return parse_design(binascii.a2b_base64(request["file"]))
    return tidy_keys(read_fragment(request["link"]) if "link" in request else request["design"])
