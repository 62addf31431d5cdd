"""Telling a result that is on record already from a new one, however its file was saved."""

from collections.abc import Iterable, Sequence

from conformity import engine
from conformity.assessment import Record
from conformity.assessment.fields import DETAILS
from conformity.samples.models import Result


def not_on_record(records: Sequence[Record], stored: Iterable[Result]) -> list[Record]:
    """The file's results that match no stored one. Each stored replicate can match only one of them.

    Its earlier revisions count too, so that an old file does not bring back what was corrected or retracted.
    """
    histories: dict[int, list[Result]] = {}
    for result in stored:
        histories.setdefault(result.replicate, []).append(result)
    unmatched = []
    for record in records:
        for replicate, revisions in histories.items():
            if any(_is_same(record.measurement, each) for each in revisions if each.value):
                del histories[replicate]
                break
        else:
            unmatched.append(record)
    return unmatched


def in_force(stored: Iterable[Result]) -> list[Result]:
    """The latest revision of each replicate, if it has a value. ``stored`` is oldest first."""
    return [result for result in {each.replicate: each for each in stored}.values() if result.value]


def _is_same(given: engine.Measurement, result: Result) -> bool:
    """Numbers are compared by value, since a workbook drops trailing zeros. What the file omits is not compared."""
    new, old, details = given.value, result.parsed, result.details
    compared = [name for name in DETAILS if name != "reporting_limit" or new.kind is engine.ValueKind.NOT_DETECTED]
    return (
        (new.kind, new.number, new.answer, new.inclusive) == (old.kind, old.number, old.answer, old.inclusive)
        and _is_same_unit(given.unit, result.unit)
        and given.uncertainty in (None, result.expanded_uncertainty)
        and all(getattr(given, name) in (None, details.get(name)) for name in compared)
    )


def _is_same_unit(given: str, stored: str) -> bool:
    if given in ("", stored):
        return True
    conversion = engine.unit_conversion(given, stored)
    return conversion is not None and conversion.factor == 1 and not conversion.offset
