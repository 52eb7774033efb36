"""xref serve: the site under gunicorn, or waitress on Windows."""

import os
import re
import sys
from typing import TYPE_CHECKING, Any

import click

from xref.errors import UsageError
from xref.messages import Message

from . import options
from .console import say

if TYPE_CHECKING:
    import socket

THREADS = 4


def _listen(host: str, port: int) -> "socket.socket":
    """Bound here, so that a port in use is one clear error and port 0 can be reported."""
    import socket

    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        reason = re.sub(r" \(while .*", "", getattr(error, "strerror", None) or str(error))
        message = Message(
            "cannot_listen",
            "Cannot listen on {address}: {reason}. Choose another --port or --host.",
            address=f"{host}:{port}",
            reason=reason,
        )
        raise UsageError(message) from error


def run_waitress(app: Any, listener: "socket.socket") -> None:
    import mimetypes

    import waitress

    # Python takes these from the registry, where programs leave text/plain. A browser would then refuse the files.
    for suffix, kind in {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}.items():
        mimetypes.add_type(kind, suffix)
    waitress.serve(app, sockets=[listener], threads=THREADS, max_request_body_size=2 * app.config["MAX_DRAWING_BYTES"])


def _run_gunicorn(app: Any, listener: "socket.socket", workers: int) -> None:
    from gunicorn.app.base import BaseApplication

    settings = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "threads": THREADS,  # with none, a browser's idle connection would hold a whole worker
        "loglevel": "warning",
        "graceful_timeout": 3,
        "limit_request_line": 8190,
        "control_socket_disable": True,
    }

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for key in settings.keys() & self.cfg.settings:
                self.cfg.set(key, settings[key])

        def load(self) -> Any:
            return app

    Server().run()


@click.command(short_help="Start the search site and its API.")
@click.option(
    "--host", metavar="ADDRESS", default="127.0.0.1", show_default=True, help="0.0.0.0 opens the site to your network."
)
@click.option(
    "--port", metavar="N", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 picks a free port."
)
@click.option(
    "--workers",
    metavar="N",
    type=click.IntRange(1, 64),
    default=2,
    show_default=True,
    help="Processes; one on Windows.",
)
@options.together(options.tables, options.lang)
def serve(host: str, port: int, workers: int, tables: str | None, lang: str) -> None:
    """Start the search site and print its address. It needs no internet and keeps nothing. Ctrl-C stops it."""
    import shutil
    import tempfile
    from pkgutil import resolve_name

    # By its WSGI entry point, like any server: the command and the site do not import each other.
    app = resolve_name("xref_web:create_app")(tables or None, default_lang=lang)
    listener = _listen(host, port)
    say(f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/")
    # Uploads go under one folder, so that those of a worker that is stopped part way are removed too.
    folder, own_process = tempfile.mkdtemp(prefix="xref-site-"), os.getpid()
    tempfile.tempdir = folder
    try:
        if sys.platform == "win32":
            run_waitress(app, listener)
        else:
            _run_gunicorn(app, listener, workers)
    finally:
        if os.getpid() == own_process:  # a worker leaves by this way too
            shutil.rmtree(folder, ignore_errors=True)
