from string import Formatter

import pytest
from wording import catalogue, english_texts


def fields(template):
    return sorted(name for _, name, _, _ in Formatter().parse(template) if name is not None)


@pytest.mark.parametrize("lang", ["ru", "zh"])
def test_a_catalogue_has_every_text_with_the_same_fields(lang):
    translations = catalogue(lang)
    assert set(translations) == set(english_texts())
    for english, translated in translations.items():
        assert translated and fields(translated) == fields(english), english
