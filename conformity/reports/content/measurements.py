"""The measurements behind a combined or corrected result, and the comparison that Uredba 5/2016 prescribes."""

from collections.abc import Iterator
from itertools import zip_longest

from django.utils.translation import gettext as _

from conformity import engine, statements
from conformity.documents import Json, joined
from conformity.engine import Flag
from conformity.library import phrase
from conformity.reports.content.results import verdict_of
from conformity.reports.content.sources import Sources
from conformity.samples.lines import Line, as_measured

_DECREE = engine.parse_rule("uredba-5-2016")


def is_under_decree(line: Line) -> bool:
    judgement = line.judgement
    if judgement is None or judgement.limit is None or judgement.is_sum:
        return False
    return judgement.rule.on == _DECREE.on and judgement.rule.same_as(_DECREE)


def single_measurements(lines: list[Line], sources: Sources) -> list[Json]:
    return [row for line in lines if _is_listed(line) for row in _measurements(line, sources)]


def emission_checks(lines: list[Line], sources: Sources) -> list[Json]:
    return [
        {"name": line.parameter.name, **vars(check), **verdict_of(line.judgement.verdict, sources)}
        for line in lines
        if line.judgement and (check := statements.emission_check(line.judgement))
    ]


def _is_listed(line: Line) -> bool:
    if line.judgement is None or line.judgement.is_sum:
        return False
    return len(line.results) > 1 or is_under_decree(line) or Flag.OXYGEN_CORRECTED in line.judgement.flags


def _measurements(line: Line, sources: Sources) -> Iterator[Json]:
    assert line.evaluation is not None
    whole, parts = line.evaluation.judgement, engine.singles_of(line.evaluation.stored)
    deciding = None
    if Flag.MAXIMUM_OF_REPLICATES in whole.flags and not line.lacks_figure:
        same = (part for part in parts if (part.value.text, part.uncertainty) == (whole.value.text, whole.uncertainty))
        deciding = next(same, None)
    worst = _("highest") if whole.limit and whole.limit.lower is None else _("worst")
    reference = whole.limit.reference_oxygen if whole.limit else None
    for result, part in zip_longest(line.results, parts):
        flags, conversions = (part.flags, part.conversions) if part else ((), ())
        corrected = reference is not None and (result.oxygen_corrected or Flag.OXYGEN_CORRECTED in flags)
        at_reference = f"{statements.format_number(reference)}\u00a0% O₂" if reference is not None and corrected else ""
        is_recalculated = conversions or (part and corrected)
        yield {
            "key": f"{result.parameter.slug}/{result.replicate}",
            "name": result.parameter.name,
            "replicate": result.replicate,
            "time": sources.time(result.measured_at) if result.measured_at else "",
            "conditions": joined(*map(phrase, result.conditions.splitlines())),
            "measured": as_measured(result).text,
            "oxygen": result.oxygen and f"{statements.format_number(result.oxygen)}\u00a0%",
            "compared": joined(statements.printed(part).text, at_reference) if is_recalculated else "",
            "deciding": sources.say(worst) if part and part is deciding else "",
        }
