#!/usr/bin/env python
"""The same as the ``labcompliance`` command."""

import sys

from labcompliance.cli import main

if __name__ == "__main__":
    sys.exit(main())
