"""A result as a chemist writes it."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from conformity.engine import words
from conformity.engine.codes import ValueKind
from conformity.engine.numbers import DecimalMark, parse_number, plain
from conformity.engine.uncertainty import Uncertainty, parse_uncertainty
from conformity.language import gettext as _
from conformity.refusal import Refusal

_PLUS_MINUS = re.compile(r"±|\+/-|\+-")
_CENSORED = re.compile(r"(<=|>=|[<>≤≥＜＞])\s*(.*)", re.DOTALL)
_WORDS = {ValueKind.NOT_DETECTED: "ND", ValueKind.TOO_NUMEROUS: "TNTC"}


@dataclass(frozen=True, slots=True)
class Value:
    kind: ValueKind
    number: Decimal | None = None  # the number, or a censored result's bound
    answer: str = ""  # a qualitative answer in its English form, or the text that could not be read
    inclusive: bool = False  # ≤ or ≥
    uncertainty: Uncertainty | None = None  # where it was typed with the number: 9.2 ± 1.4

    def __str__(self) -> str:
        return self.text

    @property
    def qualifier(self) -> str:
        if self.kind is ValueKind.BELOW:
            return "≤" if self.inclusive else "<"
        if self.kind is ValueKind.ABOVE:
            return "≥" if self.inclusive else ">"
        return ""

    @property
    def text(self) -> str:
        """The form that ``parse_value`` reads back, without the uncertainty."""
        if self.number is None:
            return _WORDS.get(self.kind, self.answer)
        return plain(self.number) if self.kind is ValueKind.NUMBER else self.qualifier + plain(self.number)


EMPTY = Value(ValueKind.EMPTY)


def unreadable(text: str) -> Value:
    """Stands for a cell that was refused, so that its row is still accounted for."""
    return Value(ValueKind.UNREADABLE, answer=text)


@lru_cache(maxsize=16384)
def parse_value(
    text: str,
    *,
    decimal: DecimalMark | None = None,
    nd: Literal["not-detected", "no-result"] | None = None,
    answers: tuple[str, ...] = (),
) -> Value:
    """Read a result, or refuse it. ``nd`` says what `N/D` means; ``answers`` are further words that may be given."""
    if text.replace(".", "", 1).isdigit():
        return Value(ValueKind.NUMBER, parse_number(text, decimal))
    text = text.strip()
    if worded := _read_words(text, nd, answers):
        return worded
    text, *rest = _PLUS_MINUS.split(text, maxsplit=1)
    uncertainty = parse_uncertainty(rest[0], decimal=decimal) if rest else None
    if rest and uncertainty is None:
        raise Refusal(_("The uncertainty after ± is missing. Add it, or remove the sign."))
    if censored := _CENSORED.fullmatch(text):
        kind = ValueKind.BELOW if censored[1][0] in "<≤＜" else ValueKind.ABOVE
        inclusive = censored[1][-1] in "=≤≥"
        return Value(kind, parse_number(censored[2] or text, decimal), "", inclusive, uncertainty)
    if not any(each.isdigit() for each in text):
        raise Refusal(
            _("“%(text)s” is not a result. Write a number, <0.5, ND, or an answer such as absent or present.")
            % {"text": text[:60]}
        )
    return Value(ValueKind.NUMBER, parse_number(text, decimal), "", False, uncertainty)


def _read_words(text: str, nd: str | None, answers: tuple[str, ...]) -> Value | None:
    if text[:1].isdigit():
        return None
    if words.is_placeholder(text):
        return EMPTY
    folded = words.fold(text)
    if folded in words.UNCLEAR:
        if nd is None:
            raise Refusal(_("“N/D” may mean not detected or no data. Write ND for the first, or - for the second."))
        return EMPTY if nd == "no-result" else Value(ValueKind.NOT_DETECTED)
    if folded in words.NOT_DETECTED:
        return Value(ValueKind.NOT_DETECTED)
    if folded in words.TOO_NUMEROUS:
        return Value(ValueKind.TOO_NUMEROUS)
    answer = words.answer_in(text) or next((each for each in answers if words.fold(each) == folded), None)
    return Value(ValueKind.QUALITATIVE, answer=answer) if answer else None
