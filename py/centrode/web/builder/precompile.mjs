// Replaces every .py file under a folder with bytecode, made by the Python that will run it.
// Usage: node precompile.mjs PYODIDE_FOLDER FOLDER OPTIMISATION_LEVEL
import { join } from "node:path";
import { argv } from "node:process";
import { pathToFileURL } from "node:url";

const [runtime, folder, level] = argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(runtime, "pyodide.mjs")).href);
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/tree", folder);
pyodide.runPython(`
import pathlib, py_compile, warnings

warnings.simplefilter("ignore")
for source in sorted(pathlib.Path("/tree").rglob("*.py")):
    py_compile.compile(
        str(source),
        cfile=str(source.with_suffix(".pyc")),
        dfile=str(source.relative_to("/tree")),
        doraise=True,
        optimize=${Number(level)},
        invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH,
    )
    source.unlink()
`);
