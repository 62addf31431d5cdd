"""The conditions and required answers of the shipped specifications, in each language."""

import re
from collections.abc import Iterable
from functools import cache

from conformity.engine import Specification, name_key
from conformity.language import LANGUAGES, get_language, gettext, gettext_noop, override, pgettext

_PHRASES = {
    gettext_noop("1-hour mean"),
    gettext_noop("24-hour mean"),
    gettext_noop("8-hour mean"),
    gettext_noop("bottled still water"),
    gettext_noop("bottled water"),
    gettext_noop("bottled water for emergency supply"),
    gettext_noop("calendar-year mean"),
    gettext_noop("chlorine-based disinfection"),
    gettext_noop("consumer's tap"),
    gettext_noop("day and evening"),
    gettext_noop("disinfection that generates chlorate"),
    gettext_noop("disinfection that generates chlorite"),
    gettext_noop("domestic distribution system"),
    gettext_noop("domestic distribution system, inpatient care with immunocompromised patients"),
    gettext_noop("entering the network"),
    gettext_noop("exposure limit value"),
    gettext_noop("hot water disinfected with silver ions, collective housing or public building"),
    gettext_noop("leaving the treatment works"),
    gettext_noop("lower exposure action value"),
    gettext_noop("mainly desalinated water, or boron-rich geology"),
    gettext_noop("maximum daily 8-hour mean"),
    gettext_noop("night"),
    gettext_noop("no E. coli and no intestinal enterococci in the sample"),
    gettext_noop("ozone used"),
    gettext_noop("pesticide"),
    gettext_noop("selenium-rich geology"),
    gettext_noop("silver-containing materials used"),
    gettext_noop("still water"),
    gettext_noop("sulphate 250 mg/l or more"),
    gettext_noop("sulphate below 250 mg/l"),
    gettext_noop("tank on a land vehicle, aircraft or vessel"),
    gettext_noop("tank on an aircraft"),
    gettext_noop("tanker, or tank on a land vehicle or vessel"),
    gettext_noop("upper exposure action value"),
    gettext_noop("zone 1"),
    gettext_noop("zone 2"),
    gettext_noop("zone 3"),
    gettext_noop("zone 5"),
    gettext_noop("Acceptable to consumers and no abnormal change"),
    gettext_noop("No abnormal change"),
    gettext_noop("absent"),
    gettext_noop("present"),
    gettext_noop("acceptable"),
    gettext_noop("unacceptable"),
    gettext_noop("no abnormal change"),
    gettext_noop("abnormal change"),
}
# The Polish act's answers, which agree in gender with their parameter.
_POLISH = {
    "Akceptowalna przez konsumentów i bez nieprawidłowych zmian": "Acceptable to consumers and no abnormal change",
    "Akceptowalny przez konsumentów i bez nieprawidłowych zmian": "Acceptable to consumers and no abnormal change",
    "Bez nieprawidłowych zmian": "No abnormal change",
}
# Periods that share their limits, so that either may be named alone.
_INCLUDED_IN = {gettext_noop("day"): "day and evening", gettext_noop("evening"): "day and evening"}
_WORDS_IN_UNITS = re.compile(r"^(?:number|million fibres)(?=/)|(?<=/)year$")


def phrase(text: str) -> str:
    """A shipped condition, tier, class or answer in the active language. A laboratory's own text stays as it is."""
    if get_language() != "pl":
        text = _POLISH.get(text, text)
    parts = [text] if text in _PHRASES else text.split(", ")
    return ", ".join(map(gettext, parts)) if _PHRASES.issuperset(parts) else text


def reference_text(reference: str) -> str:
    """A place in an act, such as `Annex I, Part B`, in the active language."""
    divisions = {
        "Annex": pgettext("place in an act", "Annex"),
        "Article": pgettext("place in an act", "Article"),
        "Part": pgettext("place in an act", "Part"),
        "Section": pgettext("place in an act", "Section"),
        "Table": pgettext("place in an act", "Table"),
        "table": pgettext("place in an act", "Table").lower(),
        "item": pgettext("place in an act", "item"),
        "items": pgettext("place in an act", "items"),
        "point": pgettext("place in an act", "item"),
        "and": pgettext("place in an act", "and"),
    }
    reference = reference.replace("outdoor limits", pgettext("place in an act", "outdoor limits"))
    return re.sub(r"\b\w+(?= [A-Z\d])", lambda word: divisions.get(word[0], word[0]), reference)


def unit_text(unit: str) -> str:
    """A unit with its English words, as in `number/100 ml`, in the active language. Symbols stay as they are."""
    if not _WORDS_IN_UNITS.search(unit):
        return unit
    words = {
        "number": pgettext("in a unit", "number"),
        "million fibres": pgettext("in a unit", "million fibres"),
        "year": pgettext("in a unit", "year"),
    }
    return _WORDS_IN_UNITS.sub(lambda word: words[word[0]], unit)


def listed_conditions(specification: Specification, conditions: Iterable[str]) -> tuple[str, ...]:
    """Conditions given in any language, as the specification lists them. Others are refused."""
    spellings = _spellings(specification.conditions)
    return specification.check_conditions(spellings.get(name_key(each), each) for each in conditions)


@cache
def _spellings(conditions: tuple[str, ...]) -> dict[str, str]:
    spellings: dict[str, str] = {}
    for language in LANGUAGES:
        with override(language):
            spellings |= {name_key(gettext(part)): whole for part, whole in _INCLUDED_IN.items() if whole in conditions}
            spellings |= {name_key(phrase(each)): each for each in conditions}
    return spellings | {name_key(each): each for each in conditions}
