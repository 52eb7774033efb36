"""What --min-evidence does to an answer that is `Facts`."""

from dataclasses import replace

from ..errors import CalloutError
from ..limits.zone import EVIDENCE, STRENGTH
from ..messages import Message
from .facts import Facts


def requiring_evidence(floor: str | None, facts: Facts, mark: str) -> Facts:
    """The answer, or an error if any of it is weaker than the floor."""
    weak = [
        reading.evidence
        for reading in facts.readings or (facts,)
        if floor and reading.evidence and STRENGTH[reading.evidence] < STRENGTH[floor]
    ]
    if not floor or not weak:
        return facts
    message = Message(
        "weak_evidence",
        "The evidence for {mark} is “{evidence}”, and you asked for at least “{floor}”.",
        mark=mark,
        evidence=EVIDENCE[weak[0]],
        floor=EVIDENCE[floor],
    )
    return replace(Facts(facts.thing, facts.name, is_old=facts.is_old), error=CalloutError(message))
