"""The production web server, with the threads that run jobs when there is no broker."""

import argparse
import socket

from conformity.language import gettext as _
from conformity.refusal import Refusal

THREADS = 8
#: Above the largest file that can be imported, so that the import's own refusal explains the limit.
LARGEST_REQUEST = 256 * 2**20


def add_port_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000, metavar="N", help="8000 unless given")


def listen(host: str, port: int) -> socket.socket:
    """Take the port before any slow work, so that one in use is reported at once."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        raise Refusal(
            _("Cannot listen on %(host)s, port %(port)s: %(cause)s. Choose another with `--port` or `--host`.")
            % {"host": host, "port": port, "cause": getattr(error, "strerror", None) or error}
        ) from error


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    name = socket.gethostname() if host in {"0.0.0.0", "::"} else f"[{host}]" if ":" in host else host
    return f"http://{name}:{port}"


def serve(listener: socket.socket) -> None:
    import waitress
    from django.core.wsgi import get_wsgi_application

    from conformity.jobs.runner import start_runner

    start_runner()
    waitress.serve(
        get_wsgi_application(),
        sockets=[listener],
        threads=THREADS,
        max_request_body_size=LARGEST_REQUEST,
        # Django decides whether to believe a proxy, by SECURE_PROXY_SSL_HEADER.
        clear_untrusted_proxy_headers=False,
        ident="",
    )
