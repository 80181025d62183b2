"""The worker's answers: one JSON request in, one encoded answer out.

A request holds a `design`, a `link`, or a `file` in base64. The answer holds whatever could be
made of it: the `design` with its `link`, `file` and `form`, then a `scene` or an `error`.

An answer marked `pending` is a draft. The page then calls `proceed` until it gets the final one,
unless a newer request comes first.
"""

import binascii
import json
import time
from typing import Any

from centrode.design import FORMAT_VERSION, Design, check_version, family_named, tidy_keys
from centrode.families.base import Family
from centrode.formats.design_file import design_text, parse_design
from centrode.formats.link import read_fragment, write_fragment
from centrode.messages import DesignError
from centrode.result import Result
from centrode.solver import checked, draft
from centrode.steps import Steps, finish
from centrode.teeth.settings import TeethSettings
from centrode.web import wire
from centrode.web.form import design_form, editable
from centrode.web.scene import scene

Reply = dict[str, Any]

#: How long `proceed` works before it looks up, in seconds.
_SLICE = 0.02


class Service:
    def __init__(self) -> None:
        self._rest: Steps[Reply] | None = None

    def answer(self, request: str) -> bytes:
        start = time.perf_counter()
        reply, self._rest = _begin(json.loads(request))
        reply["pending"] = self._rest is not None
        return wire.encode(reply | {"milliseconds": 1000 * (time.perf_counter() - start)})

    def proceed(self) -> bytes:
        assert self._rest
        deadline = time.perf_counter() + _SLICE
        try:
            while time.perf_counter() < deadline:
                next(self._rest)
        except StopIteration as done:
            self._rest = None
            return wire.encode(done.value)
        return wire.encode({"pending": True})


def respond(request: dict[str, Any]) -> Reply:
    """The final answer, at once."""
    reply, rest = _begin(request)
    return finish(rest) if rest else reply


def _begin(request: dict[str, Any]) -> tuple[Reply, Steps[Reply] | None]:
    try:
        data = _requested(request)
        check_version(data.get("version", FORMAT_VERSION))
        family = family_named(data.get("family"))
    except DesignError as error:
        return {"error": _problem(error)}, None
    shown = None
    try:
        design = Design.from_dict(data)
        shown = design.to_dict()
        result = draft(design)
    except DesignError as error:
        reply = {"error": _problem(error)}
        # A file at fault in no field cannot be mended in the form, so the open design stays.
        if error.field or "file" not in request:
            reply |= _described(family, shown or _salvaged(family, data), None)
        return reply, None
    reply = _described(family, shown, result)
    return reply | {"scene": scene(result)}, _verified(result, reply) if result.mesh else None


def _verified(result: Result, reply: Reply) -> Steps[Reply]:
    try:
        return reply | {"scene": scene((yield from checked(result)))}
    except DesignError as error:
        return reply | {"error": _problem(error)}


def _requested(request: dict[str, Any]) -> dict[str, Any]:
    if "file" in request:
        return parse_design(binascii.a2b_base64(request["file"]))
    return tidy_keys(read_fragment(request["link"]) if "link" in request else request["design"])


def _salvaged(family: type[Family], data: dict[str, Any]) -> dict[str, Any]:
    shown = {"version": FORMAT_VERSION, "family": family.name, **editable(family, data)}
    if isinstance(data.get("teeth"), dict):
        shown["teeth"] = editable(TeethSettings, tidy_keys(data["teeth"]))
    return shown


def _described(family: type[Family], design: dict[str, Any], result: Result | None) -> Reply:
    return {
        "design": design,
        "link": write_fragment(design),
        "file": design_text(design),
        "form": design_form(family, design, result),
    }


def _problem(error: DesignError) -> dict[str, Any]:
    return {"message": error.message, "field": error.field, "position": error.position}
