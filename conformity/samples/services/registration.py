"""Registering and revising samples, starting their tests, and judging them again."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.batching import batches
from conformity.clients.models import Client
from conformity.contracts.models import Deviation, Order
from conformity.refusal import Refusal
from conformity.samples import actions
from conformity.samples.models import Sample
from conformity.samples.services.lookups import Lookups, Samples, about
from conformity.samples.services.orders import note_coverage
from conformity.samples.services.particulars import (
    Particulars,
    check_conditions,
    check_time_of_test,
    conditions_at,
    new_revision,
    new_sample,
)
from conformity.samples.services.saving import save_samples
from conformity.samples.services.text import checked, stated
from conformity.samples.services.verdicts import judge_again, new_start
from conformity.trail import steps

CHUNK = 200


def register_samples(order: Order, particulars: Sequence[Particulars], *, by: User) -> list[Sample]:
    require(by, Can.REGISTER_SAMPLES)
    given = [checked(each.number) for each in particulars]
    with steps.step(actions.REGISTERED, by=by):
        lookups, registered = Lookups(by), []
        taken = set(Sample.objects.filter(number__in=given).values_list("number", flat=True))
        for number, each in zip(given, particulars, strict=True):
            try:
                if number and number in taken:
                    raise Refusal(_("This number is taken. Use another."))
                loaded = new_sample(lookups, lookups.current(order), each)
            except Refusal as refusal:
                raise about(number, refusal) from None
            taken.add(number)
            judge_again(loaded, lookups)
            registered.append(loaded)
        save_samples(registered, lookups, actions.REGISTERED)
    return [loaded.sample for loaded in registered]


def revise_sample(
    sample: Sample, *, by: User, reason: str, seen: int | None = None, follow_point: bool = False, **changes: object
) -> Sample:
    """Change some of its ``Particulars`` and judge it again. ``seen`` is the revision that the person had open.

    A new point brings its conditions, unless conditions are given without ``follow_point``.
    """
    require(by, Can.REGISTER_SAMPLES)
    reason = checked(reason)
    with steps.step(actions.REVISED, by=by):
        lookups = Lookups(by)
        (loaded,) = lookups.load([sample])
        old = loaded.revision
        if seen is not None and seen != old.number:
            raise Refusal(
                _("%(name)s has changed this sample meanwhile. Look at it again, and save once more if you still wish.")
                % {"name": old.by}
            )
        given = Particulars.of(old, **changes)
        if given.point and given.point != old.point and (follow_point or "conditions" not in changes):
            given = replace(given, conditions=conditions_at(given.point, given.conditions or (), lookups, loaded))
        new = loaded.revision = new_revision(lookups, loaded.sample.order, given)
        check_conditions(lookups, loaded)
        for result in loaded.results:
            check_time_of_test(lookups, new, result.measured_at)
        if Particulars.of(new) != Particulars.of(old):
            new.number, new.reason = old.number + 1, stated(reason)
            judge_again(loaded, lookups, new.reason, on_new_terms=True)
            save_samples([loaded], lookups, actions.REVISED, reason)
    return loaded.sample


def start_testing(samples: Samples, *, by: User, reason: str = "") -> list[Sample]:
    """Start those that have not started. ``reason`` says why a sample with no agreement cannot wait."""
    require(by, Can.ENTER_RESULTS)
    reason = checked(reason)
    with steps.step(actions.STARTED, by=by):
        lookups = Lookups(by)
        waiting = [loaded for loaded in lookups.load(list(samples)) if loaded.start is None]
        for loaded in waiting:
            try:
                loaded.start = new_start(loaded, lookups, reason)
            except Refusal as refusal:
                raise about(loaded.sample.number, refusal) from None
            judge_again(loaded, lookups)
        save_samples(waiting, lookups, actions.STARTED, reason)
    return [loaded.sample for loaded in waiting]


def evaluate_samples(samples: Samples, *, by: User, reason: str = "") -> list[Sample]:
    """Judge them again. Those on which something came out differently come back."""
    require(by, Can.EVALUATE_SAMPLES)
    return _evaluate(list(samples), by, reason)


def _evaluate(samples: list[Sample], by: User, reason: str, *, new_terms: bool = False) -> list[Sample]:
    with steps.step(actions.EVALUATED, by=by):
        lookups, changed, judged_anew = Lookups(by), [], []
        for loaded in lookups.load(samples):
            verdict, awaited = loaded.verdict, loaded.sample.awaits_agreement
            judge_again(loaded, lookups, reason, on_new_terms=new_terms)
            if loaded.verdict is not verdict:
                judged_anew.append(loaded.sample)
            if loaded.verdict is not verdict or loaded.sample.awaits_agreement != awaited:
                changed.append(loaded)
        save_samples(changed, lookups, actions.EVALUATED, reason)
    return judged_anew


def judge_under_new_terms(order: Order, deviation: Deviation, by: User, **signal: object) -> None:
    """The evaluations under the old terms stay on record."""
    for samples in batches(order.samples.order_by("pk"), CHUNK):
        _evaluate(samples, by, deviation.reason, new_terms=True)


def note_new_coverage(client: Client, **signal: object) -> None:
    note_coverage(Sample.objects.filter(order__client=client))
