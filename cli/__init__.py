"""The xref command. Each subcommand imports its part of the library only when it runs."""

import atexit
import gc
import os
import signal
import sys
import threading
from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import Any

import click

from xref.errors import CalloutError, XrefError
from xref.messages import LANGUAGES, translator
from xref.present.blocks import as_text, error_lines

from . import convert, files, options, serve, tables, workshop
from .console import prepare_streams, say, say_json


def _language(args: Sequence[str]) -> str:
    """Found before click parses, since help or a usage error may come before it reaches --lang."""
    lang = os.environ.get("XREF_LANG", "")
    for before, word in pairwise(["", *takewhile(lambda word: word != "--", args)]):
        if before == "--lang" or word.startswith("--lang="):
            lang = word.removeprefix("--lang=")
    return lang.lower() if lang.lower() in LANGUAGES else "en"


class _Group(click.Group):
    """Runs `convert` when no command is named, and turns our errors into messages and exit codes."""

    def main(self, args: Sequence[str] | None = None, *more: Any, **settings: Any) -> Any:
        lang = _language(sys.argv[1:] if args is None else args)
        if lang == "en":
            return super().main(args, *more, **settings)
        from .help import speaking

        with speaking(self, lang):
            return super().main(args, *more, **settings)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # An option before the command, as in `xref --lang ru batch list.csv`, belongs to that command.
        command: click.Command = self
        names: list[str] = []
        early: list[str] = []
        rest = list(args)
        while rest and isinstance(command, click.Group):
            if rest[0] in command.commands:
                command = command.commands[rest[0]]
                names.append(rest.pop(0))
            elif rest[0].partition("=")[0] in ("--lang", "--tables", "--json", "-h", "--help"):
                length = 2 if rest[0] in ("--lang", "--tables") else 1
                early, rest = early + rest[:length], rest[length:]
            else:
                break
        if names or not args or {"-h", "--help", "--version"}.intersection(early + rest[:1]):
            return super().parse_args(ctx, names + early + rest)
        if rest and (meant := self._misspelled(rest[0])):
            _ = translator(_language(args))
            ctx.fail(_("No such command {name!r}. Did you mean {meant!r}?", name=rest[0], meant=meant))
        ctx.meta["bare"] = True
        return super().parse_args(ctx, ["convert", *args])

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
    workshop.chain,
    tables.tables,
    serve.serve,
):
    xref.add_command(_command)
for _group in (xref, tables.tables):
    options.lang_of_group(_group)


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
