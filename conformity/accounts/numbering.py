"""Numbers for orders, samples, agreements and reports, in the laboratory's own pattern."""

import datetime as dt
import re
from collections.abc import Callable, Collection

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from conformity.accounts import actions
from conformity.accounts.models import Counter, Laboratory, NumberSeries, User
from conformity.accounts.permissions import Can, require
from conformity.refusal import Refusal
from conformity.trail import steps

Kind = NumberSeries.Kind
DEFAULT_PATTERNS = {
    Kind.ORDER: "O-{year}-{n:04}",
    Kind.SAMPLE: "{year}-{n:04}",
    Kind.AGREEMENT: "A-{year}-{n:03}",
    Kind.REPORT: "R-{year}-{n:04}",
}
PLACEHOLDER = re.compile(r"\{(year|yy|month|n(?::0[1-9])?)\}")


def series_of(kind: str) -> NumberSeries:
    if series := NumberSeries.objects.filter(kind=kind).first():
        return series
    with steps.step(actions.NUMBERING_SET):
        return NumberSeries.objects.get_or_create(kind=kind, defaults={"pattern": DEFAULT_PATTERNS[Kind(kind)]})[0]


def take_numbers(
    kind: str, count: int, on: dt.date, in_use: Callable[[list[str]], Collection[str]] | None = None
) -> list[str]:
    """The next numbers of a series. A step that is rolled back gives them back, so the series has no gaps.

    ``in_use`` picks out numbers that were already given by hand; these are passed over.
    """
    with steps.joined_step(actions.NUMBERING_SET):
        series = series_of(kind)
        following = next_number(series, on.year)
        numbers: list[str] = []
        while (missing := count - len(numbers)) > 0:
            offered = [written(series.pattern, n, on) for n in range(following, following + missing)]
            used = set(in_use(offered)) if in_use else set()
            numbers += [number for number in offered if number not in used]
            following += missing
        if numbers:
            Counter.objects.update_or_create(series=series, year=on.year, defaults={"taken": following - 1})
    return numbers


def next_number(series: NumberSeries, year: int) -> int:
    return max((max(counter.taken + 1, counter.start) for counter in _counters(series, year)), default=1)


def written(pattern: str, n: int, on: dt.date) -> str:
    dates = {"year": f"{on.year}", "yy": f"{on.year % 100:02}", "month": f"{on.month:02}"}
    return PLACEHOLDER.sub(lambda found: dates.get(found[1]) or str(n).zfill(int(found[1][2:] or 0)), pattern)


def save_series(series: NumberSeries, *, by: User, continue_from: int | None = None) -> None:
    """Keep a changed pattern, and go on from a given number if the laboratory already has a series."""
    require(by, Can.ADMINISTER)
    _check_pattern(series)
    year = Laboratory.get().today().year
    with steps.step(actions.NUMBERING_SET, by=by, next_number=continue_from) as step:
        series.save()
        if continue_from is not None:
            counters = _counters(series, year)
            taken = max((counter.taken for counter in counters), default=0)
            if continue_from <= taken:
                raise Refusal(_("Numbers up to %(taken)s are already used. Give a higher one.") % {"taken": taken})
            counters.filter(start__gt=continue_from).update(start=1)
            Counter.objects.update_or_create(series=series, year=year, defaults={"start": continue_from})
            step.mention(series)


def _counters(series: NumberSeries, year: int) -> QuerySet[Counter]:
    return series.counters.filter(year=year) if series.restarts_yearly else series.counters.all()


def _check_pattern(series: NumberSeries) -> None:
    names = [name.partition(":")[0] for name in PLACEHOLDER.findall(series.pattern)]
    rest = PLACEHOLDER.sub("", series.pattern)
    if "{" in rest or "}" in rest or not rest.isprintable():
        raise Refusal(_("In braces, a pattern may hold only {n}, {n:04}, {year}, {yy} or {month}."))
    if names.count("n") != 1:
        raise Refusal(_("The pattern must hold the running number, {n}, exactly once."))
    if series.restarts_yearly and not {"year", "yy"} & set(names):
        raise Refusal(_("A series that starts again each year needs {year} or {yy}, or its numbers would repeat."))
