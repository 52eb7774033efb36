"""A dimension chain, in words."""

from collections.abc import Iterator
from decimal import Decimal

from ..limits.zone import EVIDENCE
from ..messages import joined, term, translator
from ..present.blocks import Bar, Block, Line, Picture, Table, evidence_key, warning_lines
from ..units import excess_um, millimetres, plain
from .chain import Chain
from .links import Span

_METHODS = term("worst case"), term("statistical")


def _range(span: Span) -> str:
    return " … ".join(millimetres(round(end, 4)) for end in span)


def _cell(found: Chain, span: Span | None, lang: str) -> str:
    _ = translator(lang)
    if span is None:
        return _("no size will do")
    is_judged = found.want and not found.unknown
    return _range(span) + (f" {_('pass') if found.meets(span) else _('FAIL')}" if is_judged else "")


def _verdicts(found: Chain, lang: str) -> Iterator[Line]:
    _ = translator(lang)
    if found.unknown:
        if not found.holds:
            yield Line(_("No size will do. Check each link's direction, tighten the others, or allow more."), "fail")
    elif not found.holds:
        yield Line(_("As drawn, the chain does not hold in the worst case."), "fail")
    elif found.meets(found.converted.worst_case):
        yield Line(_("The chain holds, as drawn and after conversion."), "pass")
    if found.breaking:
        names = ", ".join(f"{link.text} → {link.iso}" for link in found.breaking)
        yield Line(_("These replacements break it: {links}. Keep their exact limits.", links=names), "fail")


def _picture(found: Chain, lang: str) -> Picture:
    """About the nominal closing size."""
    _ = translator(lang)

    def bar(name: str, span: Span, reference: Bar | None) -> Bar:
        lower_um, upper_um = (round(Decimal(excess_um(end, found.nominal_mm))) for end in span)
        return Bar("", name, upper_um, lower_um, reference)

    bars = [bar(_("wanted"), found.want, None)] if found.want else []
    for name, closing in (_("old"), found.drawn), ("ISO", found.converted):
        bars += [bar(name, closing.worst_case, bars[0] if bars else None)] if closing.worst_case else []
    return Picture(tuple(bars))


def chain_blocks(found: Chain, lang: str = "en") -> list[Block]:
    _ = translator(lang)
    lead = (
        _("Limit sizes of the link “?”, mm")
        if found.unknown
        else _("Closing link: {size} mm", size=plain(found.nominal_mm))
    )
    closings = zip(_METHODS, found.drawn, found.converted, strict=True)
    results = [[method.text(lang), _cell(found, old, lang), _cell(found, new, lang)] for method, old, new in closings]
    links = [
        [
            link.text,
            f"{link.ratio.normalize():+f}",
            _range(link.drawn),
            f"{link.iso} {_range(link.converted)}" if link.iso else _("the same"),
            "{} / {}".format(*found.shares(link)),
            EVIDENCE[link.evidence].text(lang),
        ]
        for link in found.links
        if link.drawn and link.converted
    ]
    sides = [_("as drawn"), _("after conversion")]
    return [
        Line(lead, "lead"),
        *([Line(_("Wanted: {range} mm", range=_range(found.want))), *_verdicts(found, lang)] if found.want else []),
        Table(["", *sides], results),
        *warning_lines((joined([link.text, each], ": ") for link in found.links for each in link.warnings), lang),
        *([] if found.unknown else [_picture(found, lang)]),
        Table([_("link"), _("ratio"), *sides, _("share, %"), _("evidence")], links),
        Line(
            _(
                "Shares are of the worst case and of the variance. The statistical range holds 99.73% of assemblies, "
                "if each size is normal and centred in its zone."
            ),
            "note",
        ),
        *evidence_key((link.evidence for link in found.links), lang),
    ]
