"""Keys and their slots, as a kind of mark. Whatever only an answer needs is imported late."""

from types import MappingProxyType

from ...limits.data import DataTable
from ...messages import Message, term
from ...options import Options
from ...reading.place import Place
from ...reading.tokens import TokenLine, Tokens
from ..facts import Facts, FactsKind
from ..protocol import Found, Phrase, Setting
from .clues import key_at
from .grammar import KeyPhrase, SlotPhrase
from .query import Key, Slot, key_of, slot_of


class KeyKind(FactsKind[SlotPhrase | KeyPhrase, Slot | Key]):
    name = "key"
    title = term("Keys and their slots")
    is_size = False  # so that a fit in the same cell keeps its columns
    not_a_fit = Message("no_table_yet", "This is a key or its slot, not a plain fit. Use read to get its limits.")
    data = (
        DataTable("legacy", "key_slot_limits", term("Limits of the slot classes ПШ and ПШ1")),
        DataTable("legacy", "key_joints", term("Old classes of key joints")),
        DataTable("legacy", "key_sections_1958", term("Key sections of ГОСТ 8788-58")),
        DataTable("modern", "key_sections", term("Key sections and slot depths")),
        DataTable("modern", "key_classes", term("Classes of keys and slots")),
        DataTable("modern", "key_lengths", term("Lengths of keys")),
    )
    words = MappingProxyType(
        {
            "key": "key",
            "parallel": "says that a key is a parallel one",
            "other": "a word or a standard of some other key",
            "standard": "a standard of parallel keys with its number",
            "old_standard": "such a standard that was replaced",
            "chinese_standard": "such a standard of China",
        }
    )

    def find(self, tokens: Tokens, at: int, previous: Phrase | None, place: Place) -> SlotPhrase | KeyPhrase | None:
        return key_at(tokens, at, place)

    def found(self, phrase: SlotPhrase | KeyPhrase, line: TokenLine, setting: Setting, follows_mark: bool) -> Found:
        if isinstance(phrase, KeyPhrase):  # it stands among the names of parts, not among the callouts
            return Found(self, phrase.start, phrase.end, key_of(phrase, line), weight=0)
        return Found(self, phrase.start, phrase.end, slot_of(phrase, line), weight=1 if phrase.size else 0)

    def facts(self, query: Slot | Key, text: str, options: Options) -> Facts:
        from .designation import key_facts
        from .slot import slot_facts

        return key_facts(query) if isinstance(query, Key) else slot_facts(query, options)


KEY = KeyKind()
