"""A release's inputs get that release's answers, but for those in corrected.csv.

Each line there names the engine's correction, which gives the reason, and the answer that is right. Those of
`own-conditions` and `own-limit-oxygen` are what release 0.1.0 itself gave when the same rows came in a file.
"""

import csv
import json
from collections import defaultdict
from pathlib import Path

import pytest

from conformity import engine
from conformity.engine.forms import FORMS
from tests.promises import corpus

HERE = Path(__file__).parent
pytestmark = pytest.mark.parametrize("release", sorted((HERE / "stored").iterdir()), ids=lambda folder: folder.name)


def evaluations_of(case):
    return [engine.StoredEvaluation(*texts) for texts in case["answer"].get("stored", [])]


def corrected_in(release):
    with (HERE / "corrected.csv").open(encoding="utf-8") as file:
        return {int(row["case"]): row for row in csv.DictReader(file) if row["release"] == release.name}


def alike(results):
    """Probabilities may differ in their last digits between machines."""
    return [
        {name: f"{value:.9g}" if isinstance(value, float) else value for name, value in result.items()}
        for result in json.loads(json.dumps(results))
    ]


def test_its_answers_change_only_by_a_listed_correction(release):
    cases, listed, changed = corpus.cases_of(release), corrected_in(release), {}
    (form,) = {each.form for case in cases for each in evaluations_of(case)}
    for case in cases:
        then, now = case["answer"], corpus.answer(case, release, form)
        if (then["verdict"], alike(then["results"])) != (now["verdict"], alike(now["results"])):
            changed[case["number"]] = case, now
    assert sorted(changed) == sorted(listed)
    for number, (case, now) in changed.items():
        results = "; ".join(
            f"{each['parameter']} {each.get('refs', each.get('rows'))} {each.get('reason') or each['verdict']}"
            for each in now["results"]
        )
        row = listed[number]
        assert (case["answer"]["verdict"], now["verdict"], results) == (
            row["verdict_then"],
            row["verdict"],
            row["results"],
        )
        # Or a laboratory that stored such a sample would not be told to reconsider it.
        (correction,) = (each for each in engine.ENGINE_CORRECTIONS if each.code == row["correction"])
        assert case["way"] == "file" or any(correction.may_affect(each.judgement) for each in evaluations_of(case))


def test_its_evaluations_are_read_whole_and_replay(release):
    for case in corpus.cases_of(release):
        for stored in evaluations_of(case):
            assert stored.form.dump(stored.judgement) == stored.outputs
            assert stored.says(stored.judgement)
            found = engine.replay(stored)
            assert found is None or found.cause == engine.Cause.CORRECTED, (case["number"], found)


def test_it_covers_every_rule_reason_flag_and_kind_of_limit(release):
    """Of its own release, that is: the codes that came later are named here."""
    later = {"0.1.0": set()}[release.name]
    seen, filled = set(), defaultdict(set)
    for case in corpus.cases_of(release):
        for each in (stored.judgement for stored in evaluations_of(case)):
            seen |= {each.verdict, each.reason, *each.flags, each.rule.kind, each.rule.name, each.rule_source}
            seen |= {*each.rule.options, each.value.kind, case["answer"]["verdict"]}
            for record in filter(None, (each, each.requirement, each.limit, *each.measurements)):
                filled[type(record)].update(FORMS[1].dump(record))
            if each.limit:
                seen |= {each.limit.kind, each.limit.binding, each.limit.censored_members}
    codes = (engine.Verdict, engine.Reason, engine.Flag, engine.Kind, engine.Binding, engine.CensoredMembers)
    options = {"r", "w", "alpha", "alpha-each", "prove", "max-u", "min-tur", "u-at", "on", "round"}
    wanted = {*engine.RULES, *engine.NAMED_RULES, *options, *engine.ValueKind, *engine.RuleSource}.union(*codes)
    assert wanted - seen == later
    assert [name for record, names in filled.items() for name in FORMS[1].shapes[record] if name not in names] == []
