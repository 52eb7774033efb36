"""xref identify, check, design and gauge."""

import sys
from typing import Any

import click

import xref
from xref.present.blocks import as_text

from . import options


# Unknown options are let through, since -0.025 is a deviation.
@click.command(
    short_help="Find the class from its limits or a measurement.", context_settings={"ignore_unknown_options": True}
)
@click.argument("numbers", nargs=-1, required=True)
@options.together(options.system, options.feature, options.tables, options.output_form)
def identify(numbers: tuple[str, ...], as_json: bool, lang: str, **settings: Any) -> None:
    """Rank the classes of all three systems by limits, or guess from one measured size.

    \b
      xref identify "25 -0.025 -0.085"    a size and its deviations
      xref identify 24.975 24.915         two limit sizes
      xref identify 24.96                 one measurement
    """
    from xref.workshop.wording import identification_blocks

    if unknown := [word for word in numbers if word.startswith("--")]:
        raise click.NoSuchOption(unknown[0])
    found = xref.identify(" ".join(numbers), **settings)
    options.show(found, lambda: as_text(identification_blocks(found, lang), lang), as_json, lang)
    sys.exit(0 if found.matches else 1)


@click.command(short_help="Check measurements against a callout, or size a new mate.")
@click.argument("callout")
@click.argument("measurements", nargs=-1, metavar="[SIZE]...")
@click.option("--hole", multiple=True, metavar="SIZE", help="A measured size of a fit's hole. May be repeated.")
@click.option("--shaft", multiple=True, metavar="SIZE", help="A measured size of a fit's shaft. May be repeated.")
@options.together(options.system, options.feature, options.classes, options.tables, options.output_form)
def check(callout: str, measurements: tuple[str, ...], as_json: bool, lang: str, **settings: Any) -> None:
    """Check sizes measured in mm. Exits 0 if all are within the drawing's limits, and 1 if not.

    For a fit, it also gives the sizes of a new mate that restores the drawing's clearance.

    \b
      xref check "Ø40 А" 40.027 40.012
      xref check "Ø40 А/Х" --hole 40.06
    """
    from xref.workshop.wording import inspection_blocks

    found = xref.check(callout, measurements, **settings)
    options.show(found, lambda: as_text(inspection_blocks(found, lang), lang), as_json, lang)
    sys.exit(0 if found.passes else 1)


@click.command(short_help="Choose an ISO fit for a clearance or an interference.")
@click.argument("size")
@click.option("--clearance", nargs=2, metavar="MIN MAX", help="In µm. A negative MIN asks for a transition fit.")
@click.option("--interference", nargs=2, metavar="MIN MAX", help="In µm.")
@click.option(
    "--basis",
    type=click.Choice(["hole", "shaft"]),
    default="hole",
    show_default=True,
    help="The part that stays H or h.",
)
@click.option("--tables", hidden=True, expose_value=False)  # accepted like everywhere, but only ISO is used here
@options.output_form
def design(size: str, as_json: bool, lang: str, **requirement: Any) -> None:
    """Choose an ISO fit as annex B.4 of GB/T 1800.1-2020 (ISO 286-1) does, and list others.

    \b
      xref design 40 --clearance 24 92
      xref design 36 --interference 18 59 --basis shaft
    """
    from xref.workshop.wording import design_blocks

    found = xref.design(size, **requirement)
    options.show(found, lambda: as_text(design_blocks(found, lang), lang), as_json, lang)


@click.command(short_help="Give the sizes of a plug or snap gauge.")
@click.argument("callout", nargs=-1, required=True, metavar="CALLOUT")
@options.together(options.system, options.feature, options.classes, options.tables, options.output_form)
def gauge(callout: tuple[str, ...], as_json: bool, lang: str, **settings: Any) -> None:
    """Give the GO, NO-GO and worn sizes of a working gauge by GB/T 1957 (IT6 to IT16, up to 500 mm).

    An old callout gets a gauge on its own limits.

    \b
      xref gauge "25 H8"
      xref gauge "Ø50 А3/Х3"
    """
    from xref.workshop.gauge_wording import gauging_blocks

    found = xref.gauge(" ".join(callout), **settings)
    options.show(found, lambda: as_text(gauging_blocks(found, lang), lang), as_json, lang)
    sys.exit(0 if found.status == "ok" else 1)


@click.command(short_help="Work out a dimension chain, as drawn and after conversion.")
@click.argument("table", required=False)
@click.option("--plus", multiple=True, metavar="LINK", help="A size that adds to the closing link. Repeat it.")
@click.option("--minus", multiple=True, metavar="LINK", help="A size that takes from it. Repeat it.")
@click.option("--want", nargs=2, metavar="MIN MAX", help="The closing sizes that must hold, in mm.")
@options.together(options.system, options.classes, options.tables, options.output_form)
def chain(as_json: bool, lang: str, **settings: Any) -> None:
    """Give the closing link by worst case and statistically. With one link given as ?, solve for that link.

    TABLE is a list with the columns callout and ratio. Exits 1 if the chain as drawn does not hold.

    \b
      xref chain --plus 120А5 --minus 40В4 --minus "79,5-0,2" --want 0.5 1.35
    """
    from xref.workshop.chain_wording import chain_blocks

    found = xref.chain(**settings)
    options.show(found, lambda: as_text(chain_blocks(found, lang), lang), as_json, lang)
    sys.exit(1 if found.holds is False else 0)
