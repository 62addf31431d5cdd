"""Print a one-time link at which a user chooses a new password.

This is the way back in for a sole administrator. It is written in the trail.
"""

import argparse

from conformity.language import gettext as _
from conformity.refusal import Refusal
from labcompliance.startup import open_laboratory


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="labcompliance password", description=__doc__)
    parser.add_argument("username")
    parser.add_argument("--remove-authenticator", action="store_true", help="for a phone that is lost")
    options = parser.parse_args(arguments)
    open_laboratory()
    from django.conf import settings

    from conformity.accounts import authenticators, passwords
    from conformity.accounts.models import User

    user = User.objects.filter(username=options.username).first()
    if user is None:
        names = ", ".join(User.objects.filter(is_active=True).values_list("username", flat=True))
        raise Refusal(_("There is no such user. The active users are: %(names)s.") % {"names": names or "–"})
    path = passwords.make_link(user, by=None)
    if options.remove_authenticator:
        authenticators.remove_authenticator(user, by=None)
    print(_("Open this link within a day. If the server runs at another address, put that in its place."))
    print(f"{settings.PUBLIC_URL or 'http://127.0.0.1:8000'}{path}")
    return 0
