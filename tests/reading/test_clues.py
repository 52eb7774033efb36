"""Every clue, held against its own example."""

import pytest

from xref.marks.bearing_seat.clues import IS_SEAT
from xref.marks.finish.clues import IS_FINISH
from xref.marks.fit.clues import IS_CALLOUT
from xref.marks.general.clues import IS_NOTE
from xref.marks.reader import parse
from xref.marks.thread.clues import IS_THREAD
from xref.marks.untabled.clues import IS_UNTABLED
from xref.reading.place import Place
from xref.reading.tokens import line_of
from xref.reading.whose import WHOSE

CLUES = [*IS_CALLOUT, *IS_THREAD, *IS_SEAT, *IS_FINISH, *IS_NOTE, *IS_UNTABLED, *WHOSE]


@pytest.mark.parametrize("clue", CLUES, ids=lambda clue: clue.name)
def test_a_clue_decides_its_example(clue):
    tokens = line_of(clue.example).tokens
    phrases = [phrase for place in Place for _, phrase in parse(tokens, place, with_rejected=True)]
    deciding = [each.name for phrase in phrases for each in phrase.clues]
    assert clue.name in deciding, f"“{clue.example}” is decided by {sorted(set(deciding))}"
