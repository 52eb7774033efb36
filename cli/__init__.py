"""The xref command. Each subcommand imports its part of the library only when it runs."""

import atexit
import gc
import signal
import sys
import threading
from typing import Any

import click

from xref.errors import CalloutError, XrefError
from xref.present.blocks import as_text, error_lines

from . import convert, files, serve, tables, workshop
from .console import prepare_streams, say, say_json


class _Group(click.Group):
    """Runs `convert` when no command is named, and turns our errors into messages and exit codes."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] not in (*self.commands, "-h", "--help", "--version"):
            # An option before the command, as in `xref --lang ru batch list.csv`, belongs to that command.
            at = 2 if args[0] in ("--lang", "--tables") else 1 if args[0] == "--json" else 0
            if at and args[at : at + 1] and args[at] in self.commands:
                args = [*args[at:], *args[:at]]
            elif meant := self._misspelled(args[0]):
                ctx.fail(f"No such command {args[0]!r}. Did you mean {meant!r}?")
            else:
                ctx.meta["bare"] = True
                args = ["convert", *args]
        return super().parse_args(ctx, args)

    def _misspelled(self, word: str) -> str | None:
        if len(word) < 4 or not (word.isascii() and word.isalpha()):
            return None
        from difflib import get_close_matches

        return next(iter(get_close_matches(word, self.commands, cutoff=0.75)), None)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except XrefError as error:
            lang = ctx.meta.get("lang", "en")
            if ctx.meta.get("as_json"):
                say_json({"status": "error", "error": error.to_dict(lang)})
            else:
                say(as_text(error_lines(error, lang)), err=True)
            ctx.exit(1 if isinstance(error, CalloutError) else 2)
        except KeyboardInterrupt:
            ctx.exit(130)


@click.group(cls=_Group, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="fitxref")
def xref() -> None:
    """Convert the fits on old Soviet (OST) and Chinese (GB 159-59) drawings to ISO 286.

    \b
      xref "Ø50 А3/Х3"             what to use, and what changes
      xref "40 D/gc" --lang zh     the same for GB 159-59, in Chinese
      xref А3/Х3                   the whole table, by size step
      xref batch parts.xlsx        a whole part list

    Most old limits are model-recalled and have not been compared with a printed page. Every result gives the
    evidence for each value.

    Exit codes: 0 done; 1 a callout was ambiguous or wrong, or a check failed; 2 wrong use or an unreadable file.
    """


for _command in (
    convert.convert,
    convert.read,
    convert.search,
    files.batch,
    files.annotate,
    workshop.identify,
    workshop.check,
    workshop.design,
    workshop.gauge,
    tables.tables,
    serve.serve,
):
    xref.add_command(_command)


def main() -> None:
    prepare_streams()
    gc.set_threshold(50_000)  # rows make no cycles, and the default would rescan every cached result many times
    atexit.register(gc.freeze)  # nor need they be scanned on the way out
    if threading.current_thread() is threading.main_thread():
        # Unwind on a polite kill or a closed terminal too, so that no scratch file is left.
        for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
            if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:  # as under nohup
                signal.signal(getattr(signal, name), lambda number, frame: sys.exit(128 + number))
    # A footnote mark, as in А*, is not a wildcard.
    xref(prog_name="xref", windows_expand_args=False)
