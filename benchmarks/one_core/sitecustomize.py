"""Python runs this at the start of every measured process.

Release 0.1.0 starts a second process if the machine has a second core, even when it may use only one. That would add
to its time, and flatter the present version.
"""

import os

os.cpu_count = lambda: 1
