import pytest

from conformity.language.serbian import to_cyrillic, to_latin


@pytest.mark.parametrize(
    ("latin", "english", "cyrillic"),
    [
        ("Pravilo odlučivanja", "Decision rule", "Правило одлучивања"),
        ("Ljubav, džem i konj", "", "Љубав, џем и коњ"),
        ("U uzorku %(name)s je U preveliko.", "In %(name)s, U is too large.", "У узорку %(name)s је U превелико."),
        ("u = U / k u µg/L", "u = U / k in µg/L", "u = U / k у µg/L"),
        ("Zadajte --decimal ili `point`", "Give --decimal or `point`", "Задајте --decimal или `point`"),
        ("pH prema ISO/IEC 17025", "pH under ISO/IEC 17025", "pH према ISO/IEC 17025"),
        ("Status PDF-a", "Status of the PDF", "Статус PDF-а"),
        ('<a href="%(url)s">Uzorak</a>', '<a href="%(url)s">Sample</a>', '<a href="%(url)s">Узорак</a>'),
        ("da/ne", "yes/no", "да/не"),
    ],
)
def test_words_turn_cyrillic_and_symbols_stay_latin(latin, english, cyrillic):
    assert to_cyrillic(latin, english) == cyrillic


def test_cyrillic_turns_latin():
    assert to_latin("Шабац, Љиг") == "Šabac, Ljig"
