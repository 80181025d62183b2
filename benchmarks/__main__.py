import importlib
import sys

NAMES = (
    "startup",
    "memory",
    "sliders",
    "animation",
    "teeth",
    "teeth_page",
    "editors",
    "importing",
    "sweep",
)

for name in sys.argv[1:] or NAMES:
    module = importlib.import_module(f"benchmarks.{name}")
    print(f"\n## {module.__doc__}\n", flush=True)
    module.main()
