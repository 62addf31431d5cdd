"""A kept validation run, in the reader's language."""

import re
from collections.abc import Callable, Collection
from itertools import groupby
from operator import itemgetter
from typing import Any

from django.utils import formats, timezone
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity import engine, statements
from conformity.accounts.models import Laboratory
from conformity.audits.models import Validation
from conformity.documents import Json
from conformity.reports.typesetting import frame, to_pdf

_OUTCOMES = {
    True: _("Every value that this installation obtained agrees with the expected one."),
    False: _(
        "Some values differ from the expected ones. Issue no statement with this installation until the cause is known."
    ),
}
_COLUMNS = (_("Example"), _("What is compared"), _("Expected"), _("Obtained"), _("Agrees"))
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
_CODES: dict[str, tuple[Collection[str], Callable[[Any], str]]] = {
    "verdict": (set(engine.Verdict), statements.verdict_label),
    "reason": (set(engine.Reason), statements.reason_label),
}


def validation_document(run: Validation) -> Json:
    """What both the page and the PDF say."""
    examples = [
        (bool(source), {"title": source or name, "inputs": _inputs(inputs), "checks": [_check(each) for each in own]})
        for (name, source, inputs), own in groupby(run.checks, itemgetter("name", "source", "inputs"))
    ]
    headings = {True: gettext("Published examples"), False: gettext("Boundary cases")}
    return {
        "purpose": gettext("Validation of the software that decides conformity (ISO/IEC 17025, 7.11.2)"),
        "passed": run.passed,
        "outcome": str(_OUTCOMES[run.passed]),
        "facts": [[str(capfirst(label)), str(text)] for label, text in _facts(run)],
        "columns": [str(each) for each in _COLUMNS],
        "sections": [
            {"heading": heading, "examples": [each for has_source, each in examples if has_source == is_published]}
            for is_published, heading in headings.items()
        ],
    }


def validation_pdf(run: Validation) -> bytes:
    laboratory = Laboratory.get()
    added = {
        "title": capfirst(str(Validation._meta.verbose_name)),
        "number": str(run.pk),
        "date": statements.format_date(timezone.localdate(run.at)),
        "signatures": {
            "parties": [gettext("Run by"), gettext("Approved for use by")],
            "fields": [capfirst(gettext("full name")), gettext("Date"), gettext("Signature")],
        },
        "end": gettext("End of document"),
    }
    return to_pdf("validation", validation_document(run) | frame(laboratory) | added, laboratory)


def _facts(run: Validation) -> list[tuple[StrOrPromise, object]]:
    criterion = _(
        "A verdict, reason or case must be the same. "
        "A figure must round to the expected one, to as many places as that is given."
    )
    scope = _(
        "The calculations and the decision rules. "
        "The laboratory's own limits, methods and uncertainties are checked when they are put in force."
    )
    return [
        (_("Run by"), f"{run.by}, {formats.date_format(timezone.localtime(run.at), 'SHORT_DATETIME_FORMAT')}"),
        (_("values compared"), run.total),
        (_("values that differ"), run.differing),
        (_("Criterion"), criterion),
        (_("Scope"), scope),
        (_("Versions"), " · ".join(f"{name}\u00a0{version}" for name, version in run.versions)),
        (_("Sources"), run.credit),
    ]


def _inputs(text: str) -> str:
    """A rule and a process stay as the commands take them, so that an example can be run again."""
    pairs = (each.partition(" ") for each in re.split(r"; (?=[a-z_]+ )", text))
    return "; ".join(
        f"{_INPUTS.get(name, name)} {value if name in ('rule', 'process') else statements.format_number(value)}"
        for name, _space, value in pairs
    )


def _check(check: Json) -> Json:
    known, label = _CODES.get(check["quantity"], ((), str))
    return {
        "quantity": str(_QUANTITIES.get(check["quantity"], check["quantity"])),
        "agrees": check["agrees"],
        "answer": f"✓\u00a0{gettext('yes')}" if check["agrees"] else f"✕\u00a0{gettext('no')}",
    } | {
        side: label(check[side]) if check[side] in known else statements.format_number(check[side] or "—")
        for side in ("expected", "obtained")
    }
