"""The files that make the site installable and keep it working without a network."""

import json
from pathlib import Path

from centrode.web.builder.tools import files_in


def write_offline_files(site: Path, app: Path, version: str) -> None:
    """Call it last: the service worker lists all that the site holds."""
    icon = (app / "icon.svg").relative_to(site).as_posix()
    manifest = {
        "name": "Centrode",
        "description": "Design non-circular gears",
        "start_url": ".",
        "scope": ".",
        "display": "standalone",
        "background_color": "#f4f1ea",
        "theme_color": "#1c2733",
        "icons": [{"src": icon, "sizes": "any", "type": "image/svg+xml"}],
    }
    (site / "manifest.json").write_text(json.dumps(manifest), encoding="utf-8")
    # Its scope is the folder that it lies in, so it moves to the top.
    source = app / "js" / "service-worker.js"
    script = source.read_text(encoding="utf-8")
    source.unlink()
    files = [file for file in files_in(site) if not file.name.startswith(".")]
    sizes = {file.relative_to(site).as_posix(): file.stat().st_size for file in files}
    release = json.dumps({"version": version, "sizes": sizes})
    (site / "service-worker.js").write_text(
        f"const RELEASE = {release};\n{script}", encoding="utf-8"
    )
