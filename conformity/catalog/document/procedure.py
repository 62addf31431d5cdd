import datetime as dt
from collections.abc import Iterator

from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext as _

from conformity import statements
from conformity.accounts.models import Laboratory
from conformity.catalog import selectors
from conformity.catalog.document import principles
from conformity.catalog.document.blocks import figure, formulas, items, paragraph, reworded, table, verbatim
from conformity.catalog.models import DecisionRule, Procedure
from conformity.catalog.models.parameters import lines
from conformity.documents import Json
from conformity.library import SUBJECTS


def procedure_document(procedure: Procedure) -> Json:
    """The whole document in the active language, as values that JSON can hold.

    ``warning`` is empty for the version in force. Each section has a ``number``, a ``level``, a ``title`` and
    ``blocks``, whose kinds are in the module of that name.
    """
    laboratory, wording = Laboratory.get(), selectors.wording_of(procedure)
    facts = {
        _("Code"): procedure.code,
        _("Version"): str(procedure.version),
        _("Date of effect"): _date(procedure.effective_on),
        _("Accreditation"): " ".join(filter(None, [laboratory.accreditation_body, laboratory.accreditation_number])),
    }
    return {
        "title": statements.reword(_("Procedure for decision rules and statements of conformity"), wording),
        "language": get_language(),
        "laboratory": laboratory.name,
        "code": procedure.code,
        "version": procedure.version,
        "address": selectors.procedure_address(procedure) if procedure.is_approved else "",
        "warning": _warning(procedure),
        "facts": [[label, value] for label, value in facts.items() if value],
        "signatures": _signatures(procedure, laboratory),
        "sections": reworded(list(_numbered(_sections(procedure, wording))), wording),
    }


def _warning(procedure: Procedure) -> str:
    if not procedure.is_approved:
        return _("This version has not been approved, and does not apply.")
    current = selectors.procedure_in_force()
    if current is None or current.version < procedure.version:
        return _("This version is not in force yet. Date of effect: %(date)s") % {"date": _date(procedure.effective_on)}
    if current != procedure:
        return _("This version has been superseded. Version %(version)s is in force.") % {"version": current.version}
    return ""


def _signatures(procedure: Procedure, laboratory: Laboratory) -> list[dict[str, str]]:
    alone = _("By its author, as the laboratory works alone.") if procedure.reviewed_alone else ""
    steps = (
        (_("Prepared by"), procedure.prepared_name, procedure.prepared_at, ""),
        (_("Reviewed by"), procedure.reviewed_name, procedure.reviewed_at, alone),
        (_("Approved by"), procedure.approved_name, procedure.approved_at, ""),
    )
    return [{"step": step, "name": name, "time": _time(at, laboratory), "note": note} for step, name, at, note in steps]


def _sections(procedure: Procedure, wording: statements.Wording) -> Iterator[tuple[int, str, list[Json]]]:
    rules = selectors.offered_rules(procedure)
    defaults = [(SUBJECTS[code].name, str(rule)) for code, rule in selectors.default_rules(procedure).items()]
    yield 1, _("Purpose and scope"), principles.purpose()
    yield 1, _("Terms"), principles.terms()
    yield 1, _("Responsibilities"), principles.responsibilities()
    yield 1, _("Which rule applies"), [*principles.precedence(), table([_("Subject"), _("Decision rule")], defaults)]
    yield 1, _("Judging a result"), principles.judging()
    yield 1, _("Rules on offer"), []
    for rule in rules:
        yield 2, str(rule), rule_blocks(rule, stated=principles.usual_assumptions())
    yield 1, _("The statement of conformity"), [*principles.stating(procedure), *_own_sentences(wording)]
    yield 1, _("Records"), [paragraph(_retention(procedure.retention_years))]
    yield 1, _("Distribution list"), _distribution(procedure)
    yield 1, _("Table of changes"), [_changes(procedure)]


def _numbered(sections: Iterator[tuple[int, str, list[Json]]]) -> Iterator[Json]:
    major = minor = 0
    for level, title, blocks in sections:
        major, minor = (major + 1, 0) if level == 1 else (major, minor + 1)
        yield {"number": f"{major}.{minor}" if minor else str(major), "level": level, "title": title, "blocks": blocks}


def _own_sentences(wording: statements.Wording) -> list[Json]:
    """What was reworded is part of what is reviewed and approved."""
    own = wording.get(get_language(), {})
    rows = [(statements.default_sentence(name), text) for name, text in own.get("sentences", {}).items()]
    rows += own.get("terms", {}).items()
    return [verbatim(table([_("Usual wording"), _("The laboratory's wording")], rows))] if rows else []


def _retention(years: int) -> str:
    return ngettext(
        "Agreements, results, verdicts and reports are kept for at least %(years)s year.",
        "Agreements, results, verdicts and reports are kept for at least %(years)s years.",
        years,
    ) % {"years": years}


def _distribution(procedure: Procedure) -> list[Json]:
    public = paragraph(_("This procedure is open to every client."))
    holders = lines(procedure.distribution)
    if not holders:
        return [public]
    return [public, paragraph(_("Controlled copies are held by:")), verbatim(items(holders, numbered=True))]


def _changes(procedure: Procedure) -> Json:
    versions = procedure.versions().filter(version__lte=procedure.version).order_by("version")
    first = {1: _("First issue.")}
    rows = [
        (str(each.version), _date(each.effective_on), each.changes or first.get(each.version, ""), each.approved_name)
        for each in versions
    ]
    return verbatim(table([_("Version"), _("Date of effect"), _("What changed"), _("Approved by")], rows))


def _date(date: dt.date | None) -> str:
    return statements.format_date(date) if date else ""


def _time(moment: dt.datetime | None, laboratory: Laboratory) -> str:
    if moment is None:
        return ""
    local = moment.astimezone(laboratory.zone)
    return f"{_date(local.date())} {local:%H:%M}"


def rule_blocks(record: DecisionRule, *, stated: str = "") -> list[Json]:
    """One rule, described by the code that applies it. Assumptions that are ``stated`` already are left out."""
    described = statements.describe_rule(record.rule)
    blocks = [
        paragraph(f"{described.name}." if record.name else "", described.summary, *described.options),
        formulas(described.formulas, described.symbols),
        figure(statements.rule_figure(record.rule)),
        items(described.risks),
    ]
    if record.rule.name == "uredba-5-2016":
        decree = _(
            "This is article 31(2) of the Serbian decree on measuring emissions from stationary sources: a source "
            "complies if its highest result `Em`, less that result's uncertainty μ, does not exceed the emission "
            "limit value `GVE`."
        )
        blocks[1:1] = [paragraph(decree.replace("`", ""), "Em − μ ≤ GVE.")]
    if assumptions := described.assumptions.removeprefix(stated).strip():
        blocks.append(paragraph(assumptions))
    if record.assumptions:
        blocks.append(verbatim(paragraph(record.assumptions)))
    return blocks
