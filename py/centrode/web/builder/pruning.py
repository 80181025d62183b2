"""What the browser's Python does without. The browser tests run every feature on what is left."""

import shutil
from pathlib import Path

_FILE_KINDS = ("*.pyi", "*.pxd", "*.pyx", "*.h", "*.a", "*.c", "*.f90", "*.f", "py.typed")

_UNUSED = {
    "scipy": "cluster datasets differentiate fftpack integrate io misc ndimage odr signal stats",
    "ezdxf": "addons resources",
    "fontTools": "cu2qu designspaceLib feaLib merge mtiLib qu2cu subset svgLib ufoLib varLib "
    "voltLib",
}


def prune(tree: Path) -> None:
    for kind in _FILE_KINDS:
        for file in tree.rglob(kind):
            file.unlink()
    for package, names in _UNUSED.items():
        for name in names.split():
            shutil.rmtree(tree / package / name, ignore_errors=True)
