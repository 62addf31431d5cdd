"""A kept validation run, in the reader's language."""

import re
from itertools import groupby
from operator import itemgetter
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from conformity import engine, statements
from conformity.audits.models import Validation

_QUANTITIES = {
    "verdict": _("verdict"),
    "reason": _("reason"),
    "case": _("case"),
    "probability_of_conformity": _("probability of conformity"),
    "acceptance_lower": _("lower acceptance limit"),
    "acceptance_upper": _("upper acceptance limit"),
    "false_accept": _("global risk of false acceptance"),
    "false_reject": _("global risk of false rejection"),
}
_INPUTS = {
    "result": _("result"),
    "unit": _("unit"),
    "uncertainty": "U",
    "dof": _("degrees of freedom"),
    "lower": _("lower limit"),
    "upper": _("upper limit"),
    "limit_unit": _("unit of the limit"),
    "rule": _("rule"),
    "target": _("target risk"),
    "process": _("process"),
}
_CODES: dict[str, Any] = {
    "verdict": (set(engine.Verdict), statements.verdict_label),
    "reason": (set(engine.Reason), statements.reason_label),
}


def sections_of(run: Validation) -> list[tuple[str, list[dict[str, Any]]]]:
    examples = [
        {"name": name, "source": source, "inputs": _inputs(inputs), "checks": [_check(each) for each in own]}
        for (name, source, inputs), own in groupby(run.checks, itemgetter("name", "source", "inputs"))
    ]
    return [
        (gettext("Published examples"), [each for each in examples if each["source"]]),
        (gettext("Boundary cases"), [each for each in examples if not each["source"]]),
    ]


def _inputs(text: str) -> str:
    pairs = (each.partition(" ") for each in re.split(r"; (?=[a-z_]+ )", text))
    return "; ".join(f"{_INPUTS.get(name, name)} {value}" for name, _space, value in pairs)


def _check(check: dict[str, Any]) -> dict[str, Any]:
    known, label = _CODES.get(check["quantity"], ((), None))
    words = {side: label(check[side]) if check[side] in known else check[side] for side in ("expected", "obtained")}
    if label is None:
        words = {side: statements.format_number(text) for side, text in words.items()}
    return check | words | {"quantity": _QUANTITIES.get(check["quantity"], check["quantity"])}
