import sys

from centrode.cli import main

sys.exit(main())
