"""A browser on the built site, and tables in Markdown."""

import contextlib
from collections.abc import Iterator
from typing import Any

from playwright.sync_api import sync_playwright

import chromium
from centrode.web.builder.site import built_site
from hosting import host
from visitor import Visitor


@contextlib.contextmanager
def visitor_on_site() -> Iterator[Any]:
    with (
        host(built_site()) as server,
        sync_playwright() as playwright,
        Visitor(chromium.launch(playwright)) as visitor,
    ):
        visitor.arrive(server.url)
        yield visitor


def header(*titles: str) -> None:
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: object) -> None:
    print(
        "| " + " | ".join(f"{c:.3g}" if isinstance(c, float) else str(c) for c in cells) + " |",
        flush=True,
    )
