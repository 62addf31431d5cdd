import sys

from labcompliance.cli import main

sys.exit(main())
