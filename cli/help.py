"""Help and usage errors in Russian and Chinese. An English run never imports this module."""

import inspect
import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import click

from xref.messages import term, translator

Translate = Callable[[str], str]

# Click's own texts that our commands can show. Some are worded differently from one of its versions to the next.
CLICK_TEXTS = (
    term("Usage:"),
    term("Options"),
    term("Commands"),
    term("default: {default}"),
    term("Error: {message}"),
    term("Try '{command} {option}' for help."),
    term("Missing argument"),
    term("Missing command."),
    term("No such command {name!r}."),
    term("No such option: {name}"),
    term("No such option {name!r}."),
    term("Did you mean {possibility}?"),
    term("(Possible options: {possibilities})"),
    term("(Did you mean one of: {possibilities}?)"),
    term("Invalid value for {param_hint}: {message}"),
    term("{value!r} is not one of {choices}."),
    term("{value!r} is not a valid {number_type}."),
    term("{value} is not in the range {range}."),
    term("Option {name!r} does not take a value."),
    term("Option {name!r} requires an argument."),
    term("Option {name!r} requires {nargs} arguments."),
    term("Got unexpected extra argument ({args})"),
    term("Got unexpected extra arguments ({args})"),
)


def _description(docstring: str, translate: Translate) -> str:
    """Each paragraph is one text. In a block of examples, only the remarks beside the commands are."""
    paragraphs = [
        re.sub(r"(?<=\S  )( *)(\S.*)", lambda remark: remark[1] + translate(remark[2]), paragraph)
        if paragraph.startswith("\b")
        else translate(" ".join(paragraph.split()))
        for paragraph in inspect.cleandoc(docstring).split("\n\n")
    ]
    return "\n\n".join(paragraphs)


def translations(
    command: click.Command, translate: Translate, parent: click.Context | None = None
) -> Iterator[tuple[object, str, str]]:
    """Each text of a command and its subcommands: what holds it, in which attribute, and its translation."""

    def placeholders(metavar: str) -> str:
        return re.sub(r"[A-Z]{3,}", lambda word: translate(word[0]), metavar)

    ctx = click.Context(command, parent, **command.context_settings)
    yield command, "help", _description(command.help or "", translate)
    yield command, "options_metavar", placeholders(command.options_metavar or "")
    if command.short_help:
        yield command, "short_help", translate(command.short_help)
    for param in command.get_params(ctx):
        if isinstance(param, click.Option):
            if param.help:
                yield param, "help", translate(param.help)
            if param.is_flag or param.hidden:
                continue
        if param.metavar or not isinstance(param.type, click.Choice):
            yield param, "metavar", placeholders(param.metavar or param.make_metavar(ctx))
        if isinstance(param.type, click.IntRange):
            yield param.type, "name", translate("whole number")
    if isinstance(command, click.Group):
        yield command, "subcommand_metavar", placeholders(command.subcommand_metavar)
        for subcommand in command.commands.values():
            yield from translations(subcommand, translate, ctx)


def _wide_formatter(**settings: Any) -> click.HelpFormatter:
    from .help_layout import WideFormatter

    return WideFormatter(**settings)


@contextmanager
def speaking(command: click.Command, lang: str) -> Iterator[None]:
    """Click takes its texts from gettext, which follows the locale and not --lang, so ours stand in for a run."""
    translate = translator(lang)

    def by_count(singular: str, plural: str, count: int) -> str:
        return translate(singular if count == 1 else plural)

    changes: list[tuple[object, str, object]] = [
        *translations(command, translate),
        (click.Context, "formatter_class", staticmethod(_wide_formatter)),
    ]
    for module in (click.core, click.exceptions, click.formatting, click.parser, click.types):
        changes += [(module, name, ours) for name, ours in (("_", translate), ("ngettext", by_count))]
    with ExitStack() as undo:
        for holder, attribute, value in changes:
            if hasattr(holder, attribute):
                undo.callback(setattr, holder, attribute, getattr(holder, attribute))
                setattr(holder, attribute, value)
        yield
