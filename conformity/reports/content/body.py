"""All that a signatory authorises (ISO/IEC 17025, 7.8.2). It holds no number and no date of issue."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from conformity.documents import Json, joined
from conformity.language import override
from conformity.reports import selectors
from conformity.reports.content.changes import amendment
from conformity.reports.content.items import describe_sample
from conformity.reports.content.sources import Sources
from conformity.reports.models import Standing
from conformity.reports.typesetting import frame

#: Raised when the shape of the content changes. Reports that were issued keep theirs.
FORM = 1


def compose(sources: Sources) -> Json:
    draft, say = sources.draft, sources.say
    with override(sources.language):
        # ILAC-P8: a report with no accredited result may not refer to the accreditation.
        body = frame(sources.laboratory, accredited=sources.has_accredited_results) | {
            "form": FORM,
            "title": say(_("Test report")),
            "labels": {name: say(label) for name, label in _labels().items()},
            "facts": _facts(sources),
            "samples": [describe_sample(loaded, sources) for loaded in sources.loaded_samples],
            "annex": draft.annex,
            "opinion": draft.opinion.strip(),
            "notes": [
                say(_("The results relate only to the items tested.")),
                say(_("This report may be reproduced only in full, unless the laboratory approves otherwise.")),
            ],
        }
        return body | {"amendment": amendment(body, sources)}


def _facts(sources: Sources) -> list[Json]:
    order, client, amends = sources.order, sources.order.client, sources.draft.amends
    withdrawn = (
        selectors.reports_of(sources.samples).standing(Standing.WITHDRAWN).exclude(pk=amends.pk if amends else 0)
    )
    requested = (
        pgettext("statement", "requested") if order.statement_requested else pgettext("statement", "not requested")
    )
    return sources.facts(
        client=(
            _("Client"),
            joined(client.name, joined(client.address), joined(client.contact, client.email), by="\n"),
        ),
        order=(_("Order"), order.number),
        reference=(_("Client's reference"), order.reference),
        place=(_("Place of testing"), sources.draft.place.strip() or joined(sources.laboratory.address)),
        request=(_("Statement of conformity"), sources.say(requested)),
        withdrawn=(_("In place of withdrawn report"), joined(*withdrawn.reverse())),
    )


def _labels() -> dict[str, str]:
    return {
        "draft": pgettext("report", "DRAFT"),
        "issued": _("Date of issue"),
        "sample": _("Sample"),
        "overview": _("Samples in this report"),
        "item": _("Item tested"),
        "results": _("Results"),
        "parameter": _("Parameter"),
        "method": _("Method"),
        "value": _("Result"),
        "unit": _("Unit"),
        "limit": _("Limit"),
        "acceptance": _("Acceptance limit"),
        "verdict": _("Verdict"),
        "measurements": _("Single measurements"),
        "time": _("Time"),
        "measured": _("As measured"),
        "compared": _("In the limit's terms"),
        "emissions": _("Comparison with the emission limit value"),
        "emission_symbols": _(
            "Em: the highest result; μ: its expanded measurement uncertainty; GVE: the emission limit value "
            "(Uredba 5/2016, article 31)."
        ),
        "statement": _("Statement of conformity"),
        "opinion": _("Opinions and interpretations"),
        "opinion_basis": _(
            "This is the signatory's opinion, based on the results in this report. "
            "It is neither a result nor a statement of conformity."
        ),
        "changed": _("What changed"),
        "before": pgettext("amendment", "Before"),
        "after": pgettext("amendment", "Now"),
        "reason": _("Reason"),
        "authorised": _("Authorised by"),
        "unsigned": _("Not authorised. This draft is not a test report."),
        "verify": _("Scan to check that this report is still valid"),
        "checkpoint": _("Checkpoint of the laboratory's records"),
        "annex": _("Annex: each result against its limit"),
        "legend": _(
            "The dot is the result and the bar its expanded uncertainty; an arrow is a result outside the measuring "
            "range. The solid line is the limit. Green is the acceptance zone, yellow the guard band, red the "
            "rejection zone."
        ),
        "end": _("End of report"),
    }
