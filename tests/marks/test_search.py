import pytest

import xref
from xref.completion import complete
from xref.options import make_options


@pytest.mark.parametrize(
    ("words", "wanted"),
    [
        ("ходовая 3 класса", "Х3"),
        ("напряженая", "Н"),
        ("輕壓配合", "Пл"),
        ("shrink fit", "Гр"),
        ("第三种过渡配合", "gc"),
        ("第三種過渡配合", "gc"),
        ("скользящая посадка четвёртого класса", "С4"),
        ("легкопресовая", "Пл"),
        ("вторая прессовая 3 кл.", "Пр2_3"),
        ("широкоходовая", "Ш"),
        ("тугая 2а", "Т2а"),
        ("三级动配合", "Х3"),
        ("熱配合", "Гр"),
        ("基準軸", "В"),
        ("slidng fit grade 3", "С3"),
        ("ligth press", "Пл"),
        ("basic hole", "А"),
        ("основное отверстие 4 класса", "А4"),
        ("посадка с натягом", "Пр"),
        ("dc4", "dc4"),
    ],
)
def test_names_find_their_class_among_the_first_three(words, wanted):
    assert wanted in [hit.name for hit in xref.search(words)[:3]]


@pytest.mark.parametrize(
    "words", ["", "qwerty", "фывапр", "你好世界", "hello world", "12345", "колбаса", "电动", "fit", "???"]
)
def test_nonsense_finds_nothing(words):
    assert xref.search(words) == []


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("50 А3/", "50 А3/Х3"), ("Ø40 D/g", "Ø40 D/gc"), ("ходов", "Х OST"), ("40 горяч", "40 Гр OST")],
)
def test_completion(typed, offered):
    assert offered in [completion.query for completion in complete(typed, make_options())]


@pytest.mark.parametrize(
    ("words", "first"),
    [
        *((words, "D8") for words in ("自由尺寸公差", "未注公差")),
        *((words, "А7") for words in ("свободные размеры", "free sizes", "неуказанные отклонения")),
    ],
)
def test_free_sizes_are_the_coarse_grades(words, first):
    from xref_web import create_app

    hits = xref.search(words)
    assert first in [hit.name for hit in hits[:3]]
    assert all(int(hit.grade) >= 7 for hit in hits)
    assert f">{first}</a>" in create_app().test_client().get("/", query_string={"q": words}).text
