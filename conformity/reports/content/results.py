"""The table of results, with its marks and remarks (ISO/IEC 17025, 7.8.2.1 and 7.8.3.1)."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from conformity import engine, statements
from conformity.documents import Json, joined
from conformity.engine import Flag
from conformity.library import phrase, unit_text
from conformity.reports.content.sources import Sources
from conformity.samples.lines import Line, as_measured
from conformity.samples.models import Origin, Result
from conformity.samples.selectors import LoadedSample

NOT_ACCREDITED, OTHER_LABORATORY, FROM_CLIENT = "*", "†", "‡"
#: The statement explains the other flags.
FLAGS_IN_TABLE = (Flag.SUM, Flag.MAXIMUM_OF_REPLICATES, Flag.MEAN_OF_REPLICATES, Flag.INDICATOR, Flag.OXYGEN_CORRECTED)


def result_row(line: Line, loaded: LoadedSample, sources: Sources) -> Json:
    judgement, shown = line.judgement, line.printed or statements.Printed("—")
    limit = judgement.limit if judgement else None
    unit = shown.unit if line.printed or limit is None else limit.unit
    # A result that could not be converted must not seem to share its unit with the limit.
    limit_text = statements.format_limit(limit, unit=bool(limit and limit.unit != unit))
    namesakes = [other for other in sources.lines[loaded] if other.parameter == line.parameter and other is not line]
    is_pictured = sources.draft.annex and not line.lacks_figure
    return {
        "key": joined(line.parameter.slug, namesakes and _slot(line), by="/"),
        "parameter": line.parameter.slug,
        "name": line.parameter.name,
        "marks": _marks(line.results),
        "details": joined(*_details(line, namesakes, sources), by="; "),
        "method": joined(*dict.fromkeys(map(method_of, line.results)), by="; "),
        "text": shown.text,
        "value": shown.value,
        "uncertainty": shown.uncertainty,
        "k": _coverage_factor(line) if shown.uncertainty else "",
        "unit": "" if unit == "pH" else unit_text(unit),
        "limit": limit_text,
        "acceptance": shown.own_acceptance,
        "reason": sources.say(statements.reason_label(judgement.reason)) if judgement and judgement.reason else "",
        "picture": statements.picture(judgement, 240, 22) if judgement and is_pictured else "",
        **verdict_of(judgement.verdict if judgement else "", sources),
    }


def verdict_of(verdict: str, sources: Sources) -> Json:
    label = sources.say(statements.verdict_label(verdict)) if verdict else ""
    return {"verdict": str(verdict), "verdict_label": label, "shape": statements.SHAPES.get(verdict, "")}


def method_of(result: Result) -> str:
    if result.origin != Origin.OWN and result.provider:
        return result.provider
    return joined(result.method and result.method.citation)


def symbols(lines: list[Line], rows: list[Json], sources: Sources) -> list[str]:
    """What the signs in this table mean."""
    marks = "".join(row["marks"] for row in rows)
    meanings = {
        NOT_ACCREDITED: _("outside the laboratory's accreditation"),
        OTHER_LABORATORY: _("tested by another laboratory"),
        FROM_CLIENT: _("supplied by the client; the laboratory does not answer for it"),
    }
    found = [f"{mark} {meaning}" for mark, meaning in meanings.items() if mark in marks]
    if any(row["uncertainty"] for row in rows):
        found.insert(0, _("U: expanded measurement uncertainty, with the coverage factor k"))
    values = [*(row["value"] for row in rows), *(as_measured(each).value for line in lines for each in line.results)]
    if any(value.startswith(("<", ">", "≤", "≥")) for value in values):
        found.append(_("< or >: the result lies outside the measuring range, beyond the value given"))
    return [sources.say(text) for text in found]


def remarks(lines: list[Line], sources: Sources) -> list[str]:
    found = []
    for result in (result for line in lines for result in line.results):
        name = result.parameter.name
        if result.method_deviation:
            sentence = _("Deviation from the method for %(parameter)s: %(deviation)s")
            found.append(sources.say(sentence, parameter=name, deviation=result.method_deviation))
        if result.comment:
            found.append(f"{name}: {result.comment}")
    return list(dict.fromkeys(found))


def _slot(line: Line) -> str:
    """Nitrate and nitrate as N are both judged as nitrate, and each may be its parameter's first replicate."""
    return "sum" if line.is_sum else ",".join(f"{each.parameter.slug}.{each.replicate}" for each in line.results)


def _marks(results: list[Result]) -> str:
    applies = {
        NOT_ACCREDITED: any(not result.accredited for result in results),
        OTHER_LABORATORY: any(result.origin == Origin.OTHER_LABORATORY for result in results),
        FROM_CLIENT: any(result.origin == Origin.CLIENT for result in results),
    }
    return "".join(mark for mark, holds in applies.items() if holds)


def _coverage_factor(line: Line) -> str:
    judged = line.judgement.uncertainty if line.judgement else None
    uncertainty = judged or line.results[0].expanded_uncertainty or line.results[0].parsed.uncertainty
    return statements.format_number(uncertainty.k) if uncertainty else ""


def _details(line: Line, namesakes: list[Line], sources: Sources) -> Iterator[str]:
    judgement, say = line.judgement, sources.say
    limit = judgement.limit if judgement else None
    own = [each for result in line.results for each in result.conditions.splitlines()]
    if limit:
        own = [limit.condition, limit.tier, *(each for each in own if each not in limit.condition_parts)]
    yield from dict.fromkeys(map(phrase, own))
    yield from (say(statements.flag_label(flag)) for flag in FLAGS_IN_TABLE if flag in line.flags)
    if limit and limit.binding is engine.Binding.ACTION and not limit.tier:
        yield say(_("action value"))
    if len(line.results) != 1 or (judgement and judgement.is_sum):
        return
    result = line.results[0]
    if any(each.parameter == result.parameter for other in namesakes for each in other.results):
        yield sources.time(result.measured_at) if result.measured_at else say(_("replicate %(n)s"), n=result.replicate)
    if line.is_in_another_form or (
        judgement and any(each.factor != 1 or each.offset for each in judgement.conversions)
    ):
        measured = joined(as_measured(result).text, result.parameter != line.parameter and result.parameter.name)
        yield say(_("as measured: %(result)s"), result=measured)
    if judgement and Flag.SPECIES_CONVERTED in judgement.flags:
        yield say(statements.flag_label(Flag.SPECIES_CONVERTED))
