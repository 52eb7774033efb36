"""A dimension chain as drawn and after conversion. Replacing each class by its nearest can open or close a gap."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import UsageError
from ..keeping import PathArgument
from ..limits.zone import weakest
from ..messages import Message
from ..options import make_options
from ..own_tables import TablesArgument
from ..reading.markup import plain_text
from ..units import json_number
from .links import MAX_LINKS, Link, Span, links_in_table, read_link
from .numbers import Number

_SHOWN_MM = Decimal("0.00001")


class Closing(NamedTuple):
    """None where nothing is left for the link that is solved for."""

    worst_case: Span | None
    statistical: Span | None  # ±3σ, with each size normal and ±3σ across its zone


def _middle_and_halves(links: Sequence[Link], span_of: Callable[[Link], Span]) -> tuple[Decimal, list[Decimal]]:
    middle = sum((link.ratio * sum(span_of(link)) / 2 for link in links), Decimal(0))
    return middle, [abs(link.ratio) * span_of(link).width_mm / 2 for link in links]


def _closing(links: Sequence[Link], span_of: Callable[[Link], Span]) -> Closing:
    middle, halves = _middle_and_halves(links, span_of)
    worst, root = sum(halves, Decimal(0)), sum((half * half for half in halves), Decimal(0)).sqrt()
    return Closing(
        *(Span((middle - half).quantize(_SHOWN_MM), (middle + half).quantize(_SHOWN_MM)) for half in (worst, root))
    )


def _solved(ratio: Decimal, others: Sequence[Link], span_of: Callable[[Link], Span], want: Span) -> Closing:
    """It takes the tolerance that is left, rounded inward to a µm."""
    middle, halves = _middle_and_halves(others, span_of)
    middle, allowed = (sum(want) / Decimal(2) - middle) / ratio, want.width_mm / 2
    square = allowed * allowed - sum(half * half for half in halves)

    def span(half: Decimal) -> Span | None:
        least = (middle - half / abs(ratio)).quantize(Decimal("0.001"), ROUND_CEILING)
        most = (middle + half / abs(ratio)).quantize(Decimal("0.001"), ROUND_FLOOR)
        return Span(least, most) if 0 <= least < most else None

    return Closing(span(allowed - sum(halves)), span(square.sqrt()) if square > 0 else None)


def _span_dict(span: Span | None) -> dict[str, Any] | None:
    return span and {"min_mm": json_number(span.min_mm), "max_mm": json_number(span.max_mm)}


@dataclass(frozen=True)
class Chain:
    """`drawn` and `converted` are the closing link, or the `unknown` link if there is one."""

    links: tuple[Link, ...]
    drawn: Closing
    converted: Closing
    want: Span | None = None
    unknown: Link | None = None

    @property
    def nominal_mm(self) -> Decimal:
        return sum((link.ratio * link.size_mm for link in self.links), Decimal(0))

    @property
    def evidence(self) -> str:
        return weakest(*(link.evidence for link in self.links))

    def meets(self, span: Span | None) -> bool | None:
        return self.want and span is not None and (bool(self.unknown) or span.lies_in(self.want))

    @property
    def holds(self) -> bool | None:
        """As drawn, in the worst case."""
        return self.meets(self.drawn.worst_case)

    @property
    def breaking(self) -> list[Link]:
        """The replacements that push the closing link past a limit that the drawing keeps."""
        for before, after in zip(self.drawn, self.converted, strict=True):
            if self.want and after and not self.unknown and self.meets(before) and not self.meets(after):
                ways = [
                    way
                    for way, is_past in ((-1, after.min_mm < self.want.min_mm), (1, after.max_mm > self.want.max_mm))
                    if is_past
                ]
                return [link for link in self.links if any(_push(link, way) > 0 for way in ways)]
        return []

    def shares(self, link: Link) -> tuple[int, int]:
        """Percent of the closing link's tolerance in the worst case, and of its variance."""
        _, (own, *halves) = _middle_and_halves([link, *self.links], attrgetter("drawn"))
        first, second = (round(100 * own**power / (sum(half**power for half in halves) or 1)) for power in (1, 2))
        return first, second

    def _closing_dict(self, closing: Closing) -> dict[str, Any]:
        return {
            key: span and {**(_span_dict(span) or {}), "holds": self.meets(span)}
            for key, span in closing._asdict().items()
        }

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        links = [
            {
                "text": link.text,
                "ratio": json_number(link.ratio),
                "size_mm": json_number(link.size_mm),
                "drawn": _span_dict(link.drawn),
                "converted": _span_dict(link.converted),
                "iso_class": link.iso,
                "evidence": link.evidence,
                **dict(zip(("worst_case_percent", "statistical_percent"), self.shares(link), strict=True)),
                "warnings": [warning.text(lang) for warning in link.warnings],
            }
            for link in self.links
        ]
        return {
            "status": "ok",
            "links": links,
            "nominal_mm": None if self.unknown else json_number(self.nominal_mm),
            "solved_for": self.unknown.text if self.unknown else None,
            "drawn": self._closing_dict(self.drawn),
            "converted": self._closing_dict(self.converted),
            "want": _span_dict(self.want),
            "holds": self.holds,
            "breaking": [link.text for link in self.breaking],
            "evidence": self.evidence,
        }


def _push(link: Link, way: int) -> Decimal:
    """How far its replacement moves the closing link's greatest size up, or its least size down."""
    before, after = ([way * link.ratio * end for end in span or ()] for span in (link.drawn, link.converted))
    return max(after) - max(before)


def _wanted(want: Sequence[Number]) -> Span:
    texts = [
        plain_text(f"{each:f}" if isinstance(each, float) else str(each)).replace(",", ".").strip() for each in want
    ]
    if len(texts) != 2 or not all(re.fullmatch(r"[-+]?\d{1,6}(?:\.\d{1,9})?", text) for text in texts):
        raise UsageError(Message("bad_option", "Give the least and the greatest closing size in mm, as in 0.5 1.3."))
    return Span(*sorted(map(Decimal, texts)))


def chain(
    plus: str | Iterable[str] = (),
    minus: str | Iterable[str] = (),
    *,
    table: PathArgument | None = None,
    want: Sequence[Number] | None = None,
    system: str | None = None,
    classes: str = "selected",
    tables: TablesArgument = None,
) -> Chain:
    """The closing link of sizes that add to it and take from it. With one link `?` and `want`, that link's limits."""
    options, wanted = make_options(system, None, classes, tables), _wanted(want) if want else None
    groups = (plus, 1), (minus, -1), (links_in_table(Path(table)) if table else (), 1)
    written = [(text, sign) for texts, sign in groups for text in ([texts] if isinstance(texts, str) else texts)]
    if not 2 <= len(written) <= MAX_LINKS:
        raise UsageError(Message("bad_option", "Give from 2 to {limit} links.", limit=MAX_LINKS))
    read = [read_link(text, sign, options) for text, sign in written]
    links, unknown = tuple(link for link in read if link.drawn), [link for link in read if not link.drawn]
    ways = attrgetter("drawn"), attrgetter("converted")
    if not unknown:
        return Chain(links, _closing(links, ways[0]), _closing(links, ways[1]), wanted)
    if unknown[1:] or wanted is None:
        raise UsageError(
            Message("bad_option", "Only one link can be “?”, and it needs the closing sizes that you want.")
        )
    drawn, converted = (_solved(unknown[0].ratio, links, way, wanted) for way in ways)
    return Chain(links, drawn, converted, wanted, unknown[0])
