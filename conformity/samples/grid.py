"""The entry grid: its rows, what was typed in them, and what became of it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from conformity import engine, statements
from conformity.accounts.models import User
from conformity.assessment.fields import TYPED_DETAILS, Field
from conformity.catalog.models import MethodParameter, Parameter
from conformity.library import phrase
from conformity.refusal import Refusal
from conformity.samples.forms.dates import MomentField
from conformity.samples.forms.results import CELLS, cells_of, entry_for
from conformity.samples.lines import Line, lines_of
from conformity.samples.loading import LoadedSample
from conformity.samples.models import Result, Sample
from conformity.samples.selectors import recent_values, usual_value
from conformity.samples.services import Conflict, Intake, Lookups, Outcome, ResultInput, enter_results, preview_results

Key = tuple[int, int, int]
_KEY = re.compile(r"([0-9]{1,12})-([0-9]{1,12})-([1-9][0-9]{0,4})")
# A rule that takes the highest or the mean of several measurements usually gets three.
USUAL_REPLICATES = 3


@dataclass
class Row:
    loaded: LoadedSample
    parameter: Parameter
    replicate: int
    #: The revision that the analyst has seen in this row.
    seen: Result | None = None
    method: MethodParameter | None = None
    requirement: engine.Requirement | None = None
    #: Why this analyst cannot type here.
    locked: str = ""
    stored: dict[str, str] = field(default_factory=dict)
    typed: dict[str, str] = field(default_factory=dict)
    error: str = ""
    usual: Decimal | None = None
    confirmed: str = ""
    line: Line | None = None

    @property
    def key(self) -> str:
        return f"{self.loaded.sample.pk}-{self.parameter.pk}-{self.replicate}"

    @property
    def is_saved(self) -> bool:
        return self.seen is not None and bool(self.seen.value)

    @property
    def limit(self) -> engine.Limit | None:
        """Where a result's own conditions pick the limit, it is known once that result has been judged."""
        if self.seen and self.seen.conditions:
            judged = (each.judgement for each in self.loaded.evaluations)
            return next((each.limit for each in judged if self.seen.ref in each.refs), None)
        return self.requirement.limit if self.requirement else None

    @property
    def is_changed(self) -> bool:
        return self.typed != self.stored and bool(self.is_saved or self.typed["text"] or self.typed["uncertainty"])

    @property
    def confirmation(self) -> str:
        """A yes to the question about a slip holds for this very value and unit."""
        return f"{self.typed['text']} {self.typed['unit']}".strip()

    @property
    def is_doubted(self) -> bool:
        return self.usual is not None and self.confirmed != self.confirmation

    @property
    def hint(self) -> str:
        return _("calculated") if self.requirement and self.requirement.limit and self.requirement.limit.is_sum else ""

    @property
    def limited_as(self) -> Parameter | None:
        """Nitrate, on the row of nitrate as N."""
        if self.requirement is None or self.requirement.parameter == self.parameter.slug:
            return None
        return next((each for each in self.loaded.parameters.values() if each.slug == self.requirement.parameter), None)

    @property
    def stands_for_class(self) -> bool:
        return bool(self.limit and self.limit.each_of_class and self.limit.parameter == self.parameter.slug)

    @property
    def method_code(self) -> str:
        """A saved result keeps its method. What is typed in an empty row takes the one in force."""
        source = self.seen if self.is_saved else self.method
        return source.method.code if source and source.method else ""

    @property
    def method_uncertainty(self) -> str:
        if self.seen and self.is_saved and not self.seen.has_own_uncertainty:
            return statements.format_number(self.seen.uncertainty)
        ranges = self.method.ranges if self.method else ()
        if len(ranges) > 1:
            return _("by range")
        return statements.format_number(ranges[0].uncertainty.text) if ranges else ""

    def show(self, result: Result | None) -> None:
        self.seen, self.usual = result, None
        self.typed = self.stored = cells_of(result, self.method)

    def entry(self, reason: str) -> ResultInput:
        try:
            time = MomentField(required=False).clean(self.typed["measured_at"])
        except forms.ValidationError as error:
            raise Refusal(*error.messages) from None
        typed = {**self.typed, "measured_at": time, "reason": reason}
        return entry_for(self.loaded.sample, self.parameter.slug, self.replicate, self.seen, **typed)


def posted_keys(data: QueryDict) -> list[Key]:
    matches = filter(None, map(_KEY.fullmatch, data.getlist("row")))
    return [(int(found[1]), int(found[2]), int(found[3])) for found in matches]


class Grid:
    """All parameters of one sample, or one parameter of several samples."""

    def __init__(self, samples: Iterable[Sample], by: User, data: QueryDict, only: Parameter | None = None) -> None:
        self.by, self.data, self.only = by, data, only
        self._lookups = Lookups(by)
        self.loaded_samples = self._lookups.load(samples)
        self.rows = [row for loaded in self.loaded_samples for row in self._rows(loaded)]
        self._show(self.loaded_samples)

    @property
    def uncovered(self) -> str:
        """Why testing cannot start, if that is so of any of the samples."""
        return self._lookups.uncovered(loaded for loaded in self.loaded_samples if loaded.start is None)

    @property
    def details(self) -> list[Field]:
        """Those that a limit here needs, or that a row has already."""
        limits = [row.requirement.limit for row in self.rows if row.requirement and row.requirement.limit]
        return [
            each
            for each in TYPED_DETAILS
            if (each.is_needed_by and any(map(each.is_needed_by, limits)))
            or any(row.typed[each.name] for row in self.rows)
        ]

    @property
    def needs_time(self) -> bool:
        return any(
            row.typed["measured_at"] or (row.requirement and row.requirement.rule.on != "each") for row in self.rows
        )

    @property
    def needs_conditions(self) -> bool:
        unclear = engine.Reason.AMBIGUOUS_LIMIT
        return any(
            row.typed["conditions"] or (row.requirement and row.requirement.obstacle is unclear) for row in self.rows
        )

    @property
    def conditions(self) -> list[str]:
        judges = filter(None, map(self._lookups.judge_for, self.loaded_samples))
        return list(dict.fromkeys(phrase(each) for judge in judges for each in judge.terms.specification.conditions))

    @property
    def units(self) -> list[str]:
        """The limits' units, to choose from where no method gives one."""
        return sorted(
            {row.requirement.limit.unit for row in self.rows if row.requirement and row.requirement.limit} - {""}
        )

    @property
    def rules(self) -> list[engine.Rule]:
        return list(dict.fromkeys(row.requirement.rule for row in self.rows if row.requirement))

    def preview(self) -> None:
        """Judge what was typed, saving nothing. The reasons are not asked for until it is saved."""
        rows = [row for row in self.rows if row.is_changed]
        recent = cache(recent_values)
        for row, outcome in self._record(rows, "…", "…", commit=False):
            if outcome.is_new and outcome.loaded and outcome.result:
                row.usual = usual_value(outcome.loaded, outcome.result, recent)

    def save(self) -> tuple[int, int]:
        """Save each good cell, and leave the others as they were typed. Gives the numbers of both."""
        self.preview()
        changed = [row for row in self.rows if row.is_changed]
        reasons = self.data.get("reason", ""), self.data.get("start_reason", "")
        recorded = self._record([row for row in changed if not row.is_doubted], *reasons, commit=True)
        for row, outcome in recorded:
            if isinstance(outcome.refusal, Conflict):
                row.seen = outcome.refusal.current
                row.stored = cells_of(row.seen, row.method)
            elif outcome.refusal is None:
                row.show(outcome.result)
        return sum(outcome.is_new for _row, outcome in recorded), sum(
            bool(row.error or row.is_doubted) for row in changed
        )

    def _record(self, rows: list[Row], reason: str, start_reason: str, *, commit: bool) -> list[tuple[Row, Outcome]]:
        readable, entries = [], []
        for row in rows:
            try:
                entries.append(row.entry(reason if row.is_saved else ""))
                readable.append(row)
            except Refusal as refusal:
                row.error = str(refusal)
        intake = Intake(start_reason=start_reason)
        if commit:
            outcomes = enter_results(entries, by=self.by, intake=intake)
        else:
            outcomes = preview_results(entries, self._lookups, intake)
        for row, outcome in zip(readable, outcomes, strict=True):
            row.error = str(outcome.refusal or "")
        changed = {each.loaded.sample.pk: each.loaded for each in outcomes if each.is_new and each.loaded}
        self._show([changed.get(loaded.sample.pk, loaded) for loaded in self.loaded_samples])
        return list(zip(readable, outcomes, strict=True))

    def _show(self, loaded_samples: list[LoadedSample]) -> None:
        self.shown = loaded_samples
        lines: dict[Key, Line] = {}
        for loaded in loaded_samples:
            for line in sorted(lines_of(loaded, self.only), key=lambda line: not line.is_sum):
                # Replicates that are judged together show their one verdict beside the last of them.
                own = sorted((each.parameter_id, each.replicate) for each in line.results)
                for slot in [(line.parameter.pk, 1)] if line.is_sum else own[-1:]:
                    lines[loaded.sample.pk, *slot] = line
        for row in self.rows:
            row.line = lines.get((row.loaded.sample.pk, row.parameter.pk, row.replicate))

    def _rows(self, loaded: LoadedSample) -> list[Row]:
        judge, parameters = self._lookups.judge_for(loaded), loaded.parameters
        slots = [slot for slot, result in loaded.latest.items() if result.value or result.is_awaited]
        slots += [
            (pk, n) for sample, pk, n in posted_keys(self.data) if sample == loaded.sample.pk and pk in parameters
        ]
        if self.only:
            wanted = [self.only]
        else:
            slugs = judge.with_members(loaded.revision.requested) if judge else loaded.revision.requested
            wanted = [self._lookups.by_slug[slug] for slug in slugs if slug in self._lookups.by_slug]
            wanted += [parameters[pk] for pk, _replicate in slots]
        added = self._added(loaded)
        rows = []
        for parameter in dict.fromkeys([*wanted, *added]):
            try:
                requirement = (
                    judge.requirement(loaded.revision, parameter.slug)
                    if judge and judge.terms.covers(parameter.slug)
                    else None
                )
            except Refusal:
                requirement = None
            numbers = sorted({replicate for pk, replicate in slots if pk == parameter.pk})
            if parameter in added and (numbers or parameter in wanted):
                numbers = [*(numbers or [1]), max(numbers, default=1) + 1]
            usual = range(1, USUAL_REPLICATES + 1) if requirement and requirement.rule.on != "each" else [1]
            rows += [self._row(loaded, parameter, replicate, requirement) for replicate in numbers or usual]
        return rows

    def _added(self, loaded: LoadedSample) -> list[Parameter]:
        """The parameter that gets one row more."""
        sample, _space, slug = self.data.get("repeat", "").partition(" ")
        if "add" in self.data and not self.only:
            sample, slug = str(loaded.sample.pk), self.data.get("another", "")
        parameter = self._lookups.by_slug.get(slug)
        return [parameter] if parameter and sample == str(loaded.sample.pk) else []

    def _row(
        self, loaded: LoadedSample, parameter: Parameter, replicate: int, requirement: engine.Requirement | None
    ) -> Row:
        row = Row(loaded, parameter, replicate, requirement=requirement)
        try:
            row.method = self._lookups.methods.choose(parameter.slug, loaded.revision.subject)
        except Refusal as refusal:
            row.locked = str(refusal)
        latest = loaded.latest.get((parameter.pk, replicate))
        row.show(latest)
        if f"{row.key}-text" in self.data:
            seen = self.data.get(f"{row.key}-seen")
            own = [
                each for each in loaded.revisions if (each.parameter_id, each.replicate) == (parameter.pk, replicate)
            ]
            row.show(next((each for each in own if str(each.pk) == seen), None))
            row.typed = {name: self.data.get(f"{row.key}-{name}", row.stored[name]).strip() for name in CELLS}
            row.confirmed = self.data.get(f"{row.key}-confirmed", "")
            if row.seen != latest and not row.is_changed:
                row.show(latest)
        return row
