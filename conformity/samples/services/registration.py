"""Registering and revising samples, starting their tests, and judging them again."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.contracts.models import Deviation, Order
from conformity.refusal import Refusal
from conformity.samples import actions
from conformity.samples.loading import LoadedSample
from conformity.samples.models import Sample, SignOff
from conformity.samples.services.bench import Bench, Plan, about, note_coverage
from conformity.samples.services.particulars import (
    Particulars,
    check_conditions,
    check_time_of_test,
    conditions_at,
    draft_revision,
    new_sample,
)
from conformity.samples.services.text import checked, stated

Samples = Iterable[Sample] | QuerySet[Sample]
CHUNK = 200


def register_samples(order: Order, particulars: Sequence[Particulars], *, by: User) -> list[Sample]:
    def draft(bench: Bench) -> list[Sample]:
        require(by, Can.REGISTER_SAMPLES)
        fresh = Order.objects.get(pk=order.pk)
        given = [checked(each.number) for each in particulars]
        taken = set(Sample.objects.filter(number__in=given).values_list("number", flat=True))
        samples = []
        for number, each in zip(given, particulars, strict=True):
            try:
                if number and number in taken:
                    raise Refusal(_("This number is taken. Use another."))
                loaded = new_sample(bench, fresh, each)
            except Refusal as refusal:
                raise about(number, refusal) from None
            taken.add(number)
            bench.settle(loaded)
            samples.append(loaded.sample)
        return samples

    return Plan(actions.REGISTERED, draft, by=by).commit()


def revise_sample(
    sample: Sample, *, by: User, reason: str, seen: int | None = None, follow_point: bool = False, **changes: Any
) -> Sample:
    """Change some of its ``Particulars`` and judge it again. ``seen`` is the revision that the person had open.

    A new point brings its conditions, unless conditions are given without ``follow_point``.
    """

    def draft(bench: Bench) -> Sample:
        require(by, Can.REGISTER_SAMPLES)
        (loaded,) = bench.open([sample])
        old = loaded.revision
        if seen is not None and seen != old.number:
            raise Refusal(
                _("%(name)s has changed this sample meanwhile. Look at it again, and save once more if you still wish.")
                % {"name": old.by}
            )
        given = Particulars.of(old, **changes)
        if given.point and given.point != old.point and (follow_point or "conditions" not in changes):
            given = replace(given, conditions=conditions_at(given.point, given.conditions or (), bench, loaded))
        new = loaded.revision = draft_revision(bench, loaded.sample.order, given)
        check_conditions(bench, loaded)
        for result in loaded.results:
            check_time_of_test(bench, new, result.measured_at)
        if Particulars.of(new) != Particulars.of(old):
            new.number, new.reason = old.number + 1, stated(reason)
            bench.settle(loaded)
            _reopen_review(loaded, bench, new.reason)
        return loaded.sample

    return Plan(actions.REVISED, draft, by=by, reason=checked(reason)).commit()


def _reopen_review(loaded: LoadedSample, bench: Bench, reason: str) -> None:
    """A result that now meets another limit or rule was not reviewed against it, nor is it on a page left open."""
    for evaluation in loaded.evaluations:
        if evaluation.pk is not None:
            continue
        for result in loaded.results_of(evaluation):
            if loaded.step_of(result) in (SignOff.Step.SUBMITTED, SignOff.Step.REVIEWED):
                loaded.sign(result, SignOff.Step.SUBMITTED, by=bench.by, at=bench.now, comment=reason)


def start_testing(samples: Samples, *, by: User, reason: str = "") -> list[Sample]:
    """Start those that have not started. ``reason`` says why a sample with no agreement cannot wait."""
    chosen, reason = list(samples), checked(reason)

    def draft(bench: Bench) -> list[Sample]:
        require(by, Can.ENTER_RESULTS)
        waiting = [loaded for loaded in bench.open(chosen) if loaded.start is None]
        for loaded in waiting:
            try:
                loaded.start = bench.starting(loaded, reason)
            except Refusal as refusal:
                raise about(loaded.sample.number, refusal) from None
            bench.settle(loaded)
        return [loaded.sample for loaded in waiting]

    return Plan(actions.STARTED, draft, by=by, reason=reason).commit()


def plan_evaluation(samples: Samples, *, by: User) -> Plan[list[Sample]]:
    """Its outcome is the samples on which something came out differently."""
    require(by, Can.EVALUATE_SAMPLES)
    return _evaluation(list(samples), by, "")


def evaluate_samples(samples: Samples, *, by: User) -> list[Sample]:
    return plan_evaluation(samples, by=by).commit()


def _evaluation(samples: list[Sample], by: User, reason: str, *, on_new_terms: bool = False) -> Plan[list[Sample]]:
    def draft(bench: Bench) -> list[Sample]:
        loaded_samples = bench.open(samples)
        for loaded in loaded_samples:
            before = loaded.verdict, loaded.sample.awaits_agreement
            bench.settle(loaded)
            if on_new_terms:
                _reopen_review(loaded, bench, reason)
            if loaded.verdict is before[0] and loaded.sample.awaits_agreement == before[1]:
                del bench.changed[loaded]
        return [each.sample for each in loaded_samples if each.verdict is not None and each.verdict.pk is None]

    return Plan(actions.EVALUATED, draft, by=by, reason=reason)


def judge_under_new_terms(order: Order, deviation: Deviation, by: User, **signal: Any) -> None:
    """The evaluations under the old terms stay on record."""
    samples = list(order.samples.order_by("pk"))
    for first in range(0, len(samples), CHUNK):
        _evaluation(samples[first : first + CHUNK], by, deviation.reason, on_new_terms=True).commit()


def note_new_coverage(client: Any, **signal: Any) -> None:
    note_coverage(Sample.objects.filter(order__client=client))
