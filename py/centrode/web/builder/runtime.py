"""The site's `runtime` folder: Pyodide, PyScript, BokehJS and the libraries, with notices."""

import shutil
import sysconfig
import tempfile
import zipfile
from importlib import metadata
from pathlib import Path

from centrode.web.builder import downloads, packs
from centrode.web.builder.downloads import PYODIDE, PYSCRIPT, npm_package
from centrode.web.builder.tools import cached, files_in, fingerprint, report

LIBRARIES = ("numpy",)

# Some servers give .mjs a type that browsers refuse to run.
_PYODIDE_FILES = {
    "pyodide.mjs": "pyodide.js",
    "pyodide.asm.mjs": "pyodide.asm.js",
    "pyodide.asm.wasm": "pyodide.asm.wasm",
}
# PyScript loads these plugins whether or not a page uses them.
_PYSCRIPT_FILES = ("core*", "error-*", "deprecations-*", "donkey-*", "py-*")
_PYSCRIPT_SHIM = "codemirror-*"
_NOT_RUN = ("*.pyi", "*.pxd", "*.pyx", "*.h", "*.a", "*.c", "*.f90", "*.f", "py.typed")


def runtime_folder(distribution: str | None) -> Path:
    """The finished folder in the cache. Its name changes whenever its content would."""
    wheels = downloads.fetch_wheels(downloads.locked_wheels(LIBRARIES), distribution)
    recipe = [Path(__file__), Path(packs.__file__), packs.PRECOMPILER]
    name = fingerprint(recipe, PYODIDE.sha512, PYSCRIPT.sha512, metadata.version("bokeh"))
    return cached(f"runtime/{name}", lambda folder: _fill(folder, wheels))


def _fill(folder: Path, wheels: list[Path]) -> None:
    pyodide, pyscript = npm_package(PYODIDE), npm_package(PYSCRIPT)
    for source, target in _PYODIDE_FILES.items():
        shutil.copyfile(pyodide / source, folder / target)
    (folder / "pyscript").mkdir()
    for pattern in (*_PYSCRIPT_FILES, _PYSCRIPT_SHIM):
        for file in (pyscript / "dist").glob(f"{pattern}.js"):
            shutil.copyfile(file, folder / "pyscript" / file.name)
    bokeh = metadata.distribution("bokeh")
    script = bokeh.locate_file("bokeh/server/static/js/bokeh.min.js")
    shutil.copyfile(str(script), folder / "bokeh.min.js")
    shutil.copyfile(pyodide / "pyodide-lock.json", folder / "pyodide-lock.json")

    notices = {
        f"Pyodide {PYODIDE.version}": "Mozilla Public License 2.0: https://mozilla.org/MPL/2.0/\n"
        f"Source: https://github.com/pyodide/pyodide/tree/{PYODIDE.version}",
        "CPython, inside Pyodide": _python_licence(),
        f"PyScript {PYSCRIPT.version}": _texts(
            [pyscript / "LICENSE", *files_in(pyscript / "src" / "3rd-party-licenses")]
        ),
        f"BokehJS {bokeh.version}": bokeh.read_text("licenses/LICENSE.txt") or "BSD-3-Clause",
    }
    report("Precompiling the standard library")
    _standard_library(pyodide / "python_stdlib.zip", folder / "python_stdlib.zip")
    for wheel in wheels:
        name, version = wheel.name.split("-")[:2]
        report(f"Precompiling {name}")
        notices[f"{name} {version}"] = _library(wheel, folder / f"{name}.pack")
    text = "".join(f"{'=' * 78}\n{title}\n{'=' * 78}\n\n{t}\n\n" for title, t in notices.items())
    (folder / "licenses.txt").write_text(text, encoding="utf-8")


def _texts(files: list[Path]) -> str:
    return "\n\n".join(file.read_text(encoding="utf-8", errors="replace") for file in files)


def _python_licence() -> str:
    local = Path(sysconfig.get_path("stdlib")) / "LICENSE.txt"
    return (
        "Copyright (c) 2001 Python Software Foundation. PSF License Version 2:\n"
        "https://docs.python.org/3/license.html\n"
        "Changes here: modules are compiled to bytecode, and unused ones are left out.\n\n"
    ) + (_texts([local]) if local.is_file() else "")


def _standard_library(source: Path, target: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(source) as archive:
        tree = Path(scratch)
        archive.extractall(tree)
        packs.precompile(tree)
        with zipfile.ZipFile(target, "w") as output:
            for file in files_in(tree):
                entry = zipfile.ZipInfo(file.relative_to(tree).as_posix())
                output.writestr(entry, file.read_bytes(), zipfile.ZIP_DEFLATED, 9)


def _library(wheel: Path, target: Path) -> str:
    """Write the wheel's pack, and return its licence texts."""
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(wheel) as archive:
        tree = Path(scratch)
        archive.extractall(tree)
        (about,) = tree.glob("*.dist-info")
        licences = _texts(
            [f for f in files_in(about) if "licen" in str(f.relative_to(about)).lower()]
        )
        shutil.rmtree(about)
        for file in files_in(tree):
            if any(file.match(pattern) for pattern in _NOT_RUN):
                file.unlink()
        packs.precompile(tree)
        packs.write_pack(tree, target)
    return licences
