"""The sections of the procedure that hold whichever rules are on offer."""

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from conformity import engine, statements
from conformity.catalog.document.blocks import items, paragraph, table
from conformity.catalog.models import Procedure
from conformity.documents import Json


def purpose() -> list[Json]:
    return [
        paragraph(
            _(
                "Every measurement has an uncertainty, so a result near a limit does not show for certain on which "
                "side the true value lies. This procedure says how the laboratory counts that uncertainty when it "
                "states whether a sample conforms to a specification."
            ),
            _("It applies to every test report that carries a statement of conformity."),
        ),
        paragraph(
            _("It meets clauses 7.1.3 and 7.8.6 of ISO/IEC 17025:2017, and draws on: %(references)s.")
            % {"references": "ILAC-G8:09/2019; JCGM 106:2012; EUROLAB Technical Report 1/2017"}
        ),
    ]


def terms() -> list[Json]:
    rows = (
        (_("Decision rule"), _("How the uncertainty of measurement is counted when conformity is stated.")),
        (_("Tolerance limit"), _("The highest or lowest value that the specification allows.")),
        (_("Acceptance limit"), _("The measured value at which the verdict “conforms” ends.")),
        (_("Guard band"), _("The distance between a tolerance limit and its acceptance limit.")),
        (
            _("Expanded uncertainty"),
            _("The standard uncertainty times the coverage factor: U = k·u. With k = 2 it covers about 95 per cent."),
        ),
        (_("Specific risk"), _("The probability that the verdict on one particular result is wrong.")),
        (_("Global risk"), _("The share of wrong verdicts to be expected among all the items that will be tested.")),
    )
    return [table([_("Term"), _("Meaning")], rows)]


def responsibilities() -> list[Json]:
    duties = (
        _("The quality manager keeps this procedure and the specifications, and agrees the rule with each client."),
        _("The analyst enters results with their uncertainty, and cannot change the rule or the limits."),
        _("The reviewer reviews this procedure and the results, and a signatory authorises each report."),
    )
    return [items(duties)]


def precedence() -> list[Json]:
    order = (
        _("The rule that the specification prescribes."),
        _("Otherwise the rule agreed with the client, who accepts its risk by agreeing."),
        _("If the client leaves the choice to the laboratory, the rule for the subject in the table below."),
    )
    return [
        paragraph(
            _(
                "The laboratory states conformity only at the client's request. The specification and the rule are "
                "agreed in writing before testing begins. The first of these that there is applies:"
            )
        ),
        items(order, numbered=True),
        paragraph(
            _("A rule that the specification forbids is never applied."),
            _(
                "A request, agreement or change of rule that comes after testing began is a deviation, "
                "and the report says so."
            ),
        ),
    ]


def judging() -> list[Json]:
    cases = [(str(case), capfirst(statements.case_label(case))) for case in (1, 2, 3, 4)]
    particulars = (
        _("A result below the reporting limit gets a verdict only if every value that it may stand for gets the same."),
        _("A result is converted to the limit's unit. If the units do not convert, there is no verdict."),
        _("If the rule needs an uncertainty and the result has none, there is no verdict."),
        _("A qualitative result is compared with the required answer."),
    )
    return [
        paragraph(
            _(
                "Results are compared with limits unrounded, unless the rule says otherwise. A value on a limit is "
                "within it, unless the specification excludes that value. Under any rule, a result with an "
                "uncertainty falls into one of four cases."
            )
        ),
        table([_("Case"), _("Where the result lies")], cases),
        paragraph(usual_assumptions()),
        items(particulars),
    ]


def usual_assumptions() -> str:
    return statements.describe_rule(engine.Rule()).assumptions


def stating(procedure: Procedure) -> list[Json]:
    if procedure.accredited_only:
        scope = _("Statements cover only accredited parameters that have numeric limits.")
    else:
        scope = _("Statements cover all requested parameters; results that are not accredited are marked.")
    return [
        paragraph(
            _(
                "A statement says which results it covers, which requirements are met and which are not, the rule "
                "and where it came from, and where this procedure can be read."
            ),
            scope,
        ),
        paragraph(
            _(
                "One result that does not conform is enough for the sample not to conform. A sample is never stated "
                "to conform while a requested result that has a limit lacks a verdict. The client may come to another "
                "decision, but the verdict on the report stays."
            )
        ),
    ]
