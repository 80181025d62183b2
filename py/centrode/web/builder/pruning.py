"""What the browser's Python does without. The browser tests run every feature on what is left."""

import shutil
from pathlib import Path

_FILE_KINDS = ("*.pyi", "*.pxd", "*.pyx", "*.h", "*.a", "*.c", "*.f90", "*.f", "py.typed")

_UNUSED = {
    "scipy": "cluster datasets differentiate fftpack integrate io misc ndimage odr signal stats",
    "ezdxf": "addons resources",
    "fontTools": "cu2qu designspaceLib feaLib merge mtiLib qu2cu subset svgLib ufoLib voltLib",
    "numpy": "_pyinstaller _core/_multiarray_tests* _core/_umath_tests* _core/_simd* "
    "_core/_rational_tests* _core/_struct_ufunc_tests* _core/_operand_flag_tests* random/_examples",
    # The standard library
    ".": "pdb.py bdb.py doctest.py trace.py pstats.py profile.py cProfile.py pickletools.py "
    "smtplib.py imaplib.py poplib.py ftplib.py mailbox.py socketserver.py xmlrpc wsgiref dbm "
    "ssl.py sqlite3 _pyrepl/* _pyio.py _pydatetime.py _pydecimal.py optparse.py plistlib.py "
    "tomllib symtable.py modulefinder.py compileall.py tabnanny.py pyclbr.py wave.py zipapp.py "
    "http/server.py http/cookiejar.py http/cookies.py email/_header_value_parser.py "
    "email/headerregistry.py email/mime logging/config.py logging/handlers.py "
    "encodings/mac_* encodings/iso2022_* encodings/iso8859_* encodings/cp[04578]* encodings/cp10* "
    "encodings/cp11* encodings/koi8_* encodings/euc_* encodings/shift_jis*",
}
#: zipfile reads names in the first; SciPy imports pydoc, which wants the others.
_KEPT = ("cp437.py", "__init__.py", "pager.py")

#: These only write help texts, which the browser never shows.
_EMPTIED = ("numpy/_core/_add_newdocs.py", "numpy/_core/_add_newdocs_scalars.py")
#: Imported at every start, slow to run, and seldom used. They run on first use instead.
_DEFERRED = ("_colorize.py", "platform.py")
_STAND_IN = """
def __getattr__(name):
    if name.startswith("__"):
        raise AttributeError(name)
    return getattr(__import__("_deferred_" + __name__), name)
"""

#: Parts of NumPy that only SciPy imports, and that therefore travel with it.
WITH_SCIPY = ("random", "f2py", "testing", "polynomial")


def prune(tree: Path, standard_library: bool = False) -> None:
    unused = [file for kind in _FILE_KINDS for file in tree.rglob(kind)]
    for package, patterns in _UNUSED.items():
        if (package == ".") == standard_library:
            unused += [path for p in patterns.split() for path in (tree / package).glob(p)]
    for path in unused:
        if path.is_dir():
            shutil.rmtree(path)
        elif path.name not in _KEPT:
            path.unlink(missing_ok=True)
    for name in _EMPTIED:
        if (tree / name).exists():
            (tree / name).write_text("")
    for name in _DEFERRED if standard_library else ():
        (tree / name).rename(tree / f"_deferred_{name}")
        (tree / name).write_text(_STAND_IN)
