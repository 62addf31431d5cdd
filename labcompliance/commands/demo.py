"""Fill a data folder with a fictional laboratory, once, and serve it on this computer."""

import argparse
import os

from conformity.language import gettext as _
from conformity.refusal import Refusal
from labcompliance import data, server
from labcompliance.startup import start_django


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="labcompliance demo", description=__doc__)
    server.add_port_option(parser)
    parser.add_argument("--no-serve", action="store_true", help="only fill the folder")
    options = parser.parse_args(arguments)

    listener = None if options.no_serve else server.listen("127.0.0.1", options.port)
    address = server.address_of(listener) if listener else f"http://127.0.0.1:{options.port}"
    folder = data.data_folder("labcompliance-demo")
    os.environ[data.VARIABLE] = str(folder)
    os.environ["LABCOMPLIANCE_PUBLIC_URL"] = address
    start_django()
    from conformity.demo import build
    from conformity.demo.laboratory import PASSWORD, STAFF
    from labcompliance.installation import Holds, contents, migrate

    found = contents()
    if found is Holds.REAL_RECORDS:
        raise Refusal(
            _(
                "The database of %(folder)s holds real records, so the demo will not touch it. "
                "Unset LABCOMPLIANCE_DATA and DATABASE_URL, or name an empty folder."
            )
            % {"folder": folder}
        )
    migrate()
    if found is Holds.NOTHING:
        print(_("Making a year of fictional records…"), flush=True)
        build()
    print(_("The demo is in %(folder)s. Delete that folder to start afresh.") % {"folder": folder})
    print(_("Users: %(users)s. Password: %(password)s") % {"users": ", ".join(STAFF), "password": PASSWORD})
    if listener:
        print(_("Open %(address)s in a browser. Ctrl+C stops the server.") % {"address": f"{address}/"}, flush=True)
        server.serve(listener)
    return 0
