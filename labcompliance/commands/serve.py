"""Run a real laboratory: back up and migrate when needed, then serve."""

import argparse
import os
import socket
from urllib.parse import urlsplit

from conformity.language import gettext as _
from conformity.refusal import Refusal
from labcompliance import server
from labcompliance.startup import start_django


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="labcompliance serve", description=__doc__)
    parser.add_argument("--host", default="127.0.0.1", metavar="H", help="0.0.0.0 lets other computers connect")
    server.add_port_option(parser)
    options = parser.parse_args(arguments)

    listener = server.listen(options.host, options.port)
    address = server.address_of(listener)
    os.environ.setdefault("LABCOMPLIANCE_HOSTS", ",".join(_own_names(address, options.host)))
    start_django()
    from django.conf import settings

    from conformity.accounts.set_up import link_path

    _bring_up_to_date()
    address = settings.PUBLIC_URL or address
    print(_("The laboratory's data is in %(folder)s.") % {"folder": settings.DATA_FOLDER})
    if path := link_path():
        print(_("Set up the laboratory and its first user with this one-time link:"), address + path, sep="\n")
    print(_("Open %(address)s in a browser. Ctrl+C stops the server.") % {"address": f"{address}/"}, flush=True)
    server.serve(listener)
    return 0


def _bring_up_to_date() -> None:
    from django.conf import settings

    from conformity.audits.backup.making import back_up_before_migrating, only_migrator
    from conformity.catalog.services import load_library
    from labcompliance.installation import Holds, contents, migrate

    with only_migrator():
        found = contents()
        if found is Holds.DEMO:
            raise Refusal(
                _("%(folder)s holds the demo, whose passwords are public. Set LABCOMPLIANCE_DATA to another folder.")
                % {"folder": settings.DATA_FOLDER}
            )
        if found is Holds.REAL_RECORDS and (backup := back_up_before_migrating()):
            print(_("The records as they were before this upgrade are in %(file)s.") % {"file": backup}, flush=True)
        migrate()
        if found is Holds.REAL_RECORDS:
            load_library()


def _own_names(address: str, host: str) -> list[str]:
    """The names under which colleagues may reach this computer."""
    names = [urlsplit(address).netloc.rpartition(":")[0], host]
    if host in {"0.0.0.0", "::"}:
        try:
            canonical, aliases, numbers = socket.gethostbyname_ex(socket.gethostname())
        except OSError:
            return names
        names += [canonical, *aliases, *numbers]
    return names
