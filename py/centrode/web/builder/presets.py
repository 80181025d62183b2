"""Solve the examples at build time, so that they move before Python has started."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from centrode import languages
from centrode.arrays import Points
from centrode.design import Design
from centrode.families import FAMILIES
from centrode.formats.link import to_link
from centrode.planar.rings import thin_ring
from centrode.result import Result
from centrode.rolling.pair import WHEELS
from centrode.solver import solve
from centrode.teaching.lessons import LESSONS
from centrode.web import wire
from centrode.web.gallery import GALLERY, Example
from centrode.web.scene import format_figure
from centrode.web.service import respond


def write_presets(folder: Path) -> None:
    """`catalogue.json`, and the worker's answer for each link that it lists."""
    families = [
        {"name": name, "title": family.title, "link": to_link({"family": name})}
        for name, family in FAMILIES.items()
    ]
    collections: list[dict[str, Any]] = [
        vars(collection) | {"examples": [_card(example) for example in collection.examples]}
        for collection in GALLERY
    ]
    cards = [card for collection in collections for card in collection["examples"]]
    shown = ("title", "paragraphs", "task", "view", "overlays")
    lessons = [{k: getattr(x, k) for k in shown} | {"link": to_link(x.design)} for x in LESSONS]
    links = list(dict.fromkeys(entry["link"] for entry in cards + families + lessons))
    (folder / "presets").mkdir()
    for number, link in enumerate(links):
        answer = wire.encode(respond({"link": link}))
        (folder / "presets" / f"{number}.bin").write_bytes(answer)
    catalogue = {
        "families": families,
        "collections": collections,
        "links": links,
        "lessons": lessons,
        "languages": {
            code: languages.catalogue(code)["name"] for code in ("en", *languages.codes())
        },
    }
    (folder / "links.json").write_text(json.dumps(links), encoding="utf-8")
    (folder / "catalogue.json").write_text(json.dumps(catalogue), encoding="utf-8")


def _card(example: Example) -> dict[str, Any]:
    result = solve(Design.from_dict(example.design))
    figure = next(d for d in result.labelled_dimensions if d.key == example.compared)
    return {
        "title": example.title,
        "place": example.place,
        "link": to_link(result.design),
        "figure": figure.label,
        "ours": format_figure(figure.value),
        "printed": example.printed,
        "thumbnail": _thumbnail(result),
    }


def _thumbnail(result: Result) -> dict[str, str]:
    """SVG path data for each wheel, within a box of 600 by 400."""
    pose = result.pair.state(np.array([0.3 * result.pair.period]))
    placed = {}
    for wheel in WHEELS:
        origin, rotation = pose.placement(wheel)
        tilt = -1j if result.pair.is_rack else 1
        placed[wheel] = [(tilt * (origin + rotation * ring)).conj() for ring in result.body(wheel)]
    points = np.concatenate([rings[0] for rings in placed.values()])
    middle = complex(*((axis.min() + axis.max()) / 2 for axis in (points.real, points.imag)))
    scale = min(560 / np.ptp(points.real), 360 / np.ptp(points.imag))
    return {
        wheel: "".join(_path((ring - middle) * scale + 300 + 200j) for ring in rings)
        for wheel, rings in placed.items()
    }


def _path(ring: Points) -> str:
    return "M" + " ".join(f"{z.real:.0f} {z.imag:.0f}" for z in thin_ring(ring, 1.0)) + "Z"
