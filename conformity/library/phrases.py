"""The words of the shipped limits in each language. A laboratory's own text stays as it is."""

import re
from collections.abc import Iterable
from functools import cache

from conformity.engine import Specification, name_key
from conformity.language import LANGUAGES, get_language, override
from conformity.library.texts import data_rows, text_in, translations

# The Polish act's answers agree in gender with their parameter, so several stand for one English answer.
_POLISH = {text: row["en"] for row in data_rows("phrases.csv") for text in row["pl_in_act"].split(";") if text}


def phrase(text: str) -> str:
    """A condition, tier, class or required answer."""
    known = translations("phrases.csv")
    if get_language() != "pl":
        text = _POLISH.get(text, text)
    parts = [text] if text in known else text.split(", ")
    return ", ".join(known[part] for part in parts) if all(part in known for part in parts) else text


def remark_text(remark: str) -> str:
    known = translations("remarks.csv")
    return " ".join(known.get(sentence, sentence) for sentence in re.split(r"(?<=\.) ", remark))


def reference_text(reference: str) -> str:
    """A place in an act, such as `Annex I, Part B`."""
    known = translations("references.csv")
    return re.sub(r"outdoor limits|\b\w+(?= [A-Z\d])", lambda word: known.get(word[0], word[0]), reference)


def unit_text(unit: str) -> str:
    """A unit with English words, as in `number/100 ml`. Symbols stay as they are."""
    return re.sub(r"^(?:number|million fibres)(?=/)|(?<=/)year$", lambda word: translations("units.csv")[word[0]], unit)


def listed_conditions(specification: Specification, conditions: Iterable[str]) -> tuple[str, ...]:
    """Conditions given in any language, as the specification lists them. Others are refused."""
    spellings = _spellings(specification.conditions)
    return specification.check_conditions(spellings.get(name_key(each), each) for each in conditions)


@cache
def _spellings(conditions: tuple[str, ...]) -> dict[str, str]:
    # Periods that share their limits, so that either may be named alone.
    periods = [row for row in data_rows("periods.csv") if row["included_in"] in conditions]
    spellings: dict[str, str] = {}
    for language in LANGUAGES:
        spellings |= {name_key(text_in(language, row)): row["included_in"] for row in periods}
        with override(language):
            spellings |= {name_key(phrase(each)): each for each in conditions}
    return spellings | {name_key(each): each for each in conditions}
