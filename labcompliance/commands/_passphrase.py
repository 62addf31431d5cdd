"""A passphrase is never an argument, which other users of the computer could read."""

import getpass
import os
import sys

from conformity.language import gettext as _
from conformity.refusal import Refusal

VARIABLE = "LABCOMPLIANCE_PASSPHRASE"


def passphrase(*, needed: bool, twice: bool = False) -> str:
    if (given := os.environ.get(VARIABLE, "")) or not needed:
        return given
    if sys.stdin.isatty():
        given = getpass.getpass(_("Passphrase:") + " ")
        if twice and getpass.getpass(_("The same again:") + " ") != given:
            raise Refusal(_("The two passphrases differ. Try again."))
    if not given:
        raise Refusal(_("This needs a passphrase. Type it when asked, or put it in `LABCOMPLIANCE_PASSPHRASE`."))
    return given
