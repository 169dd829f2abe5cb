"""`python -m infodyn` is the `infodyn` command."""

import sys

from infodyn.cli import main

if __name__ == "__main__":
    sys.exit(main())
