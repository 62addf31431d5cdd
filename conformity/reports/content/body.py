"""All that a signatory authorises (ISO/IEC 17025, 7.8.2). It holds no number and no date of issue."""

from collections.abc import Iterator
from itertools import zip_longest

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from conformity import statements
from conformity.documents import Json, joined
from conformity.language import override
from conformity.reports import selectors
from conformity.reports.content.items import describe_sample
from conformity.reports.content.sources import Sources
from conformity.reports.models import Standing
from conformity.reports.typesetting import frame

#: Raised when the shape of the content changes. Reports that were issued keep theirs.
FORM = 1
#: Each printed item by a key that is the same in both reports: its label, and its paragraphs.
Items = dict[tuple[str, ...], tuple[str, list[str]]]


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
        return body | {"amendment": _amendment(body, sources)}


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


def _amendment(body: Json, sources: Sources) -> Json | None:
    """What an amendment changes, found by comparing the two contents (ISO/IEC 17025, 7.8.8)."""
    original = sources.draft.amends
    if original is None:
        return None
    kept = {each["number"] for each in body["samples"]} & {each["number"] for each in original.data["samples"]}
    before, after = _items(original.data, kept), _items(body, kept)
    changes, changed = [], set()
    for key, (label, _texts) in (after | before | after).items():
        old, new = (side.get(key, ("", []))[1] for side in (before, after))
        gone, come = [text for text in old if text not in new], [text for text in new if text not in old]
        for was, now in zip_longest(gone, come, fillvalue="—"):
            changes.append({"item": label, "before": was, "after": now})
            changed.add(key)
    sentence = _("This report amends and replaces report %(number)s of %(day)s, which is no longer valid.")
    return {
        "replaces": original.number,
        "sentence": sources.say(sentence, number=original.number, day=statements.format_date(original.issued_on)),
        "reason": sources.draft.reason.strip(),
        "changes": changes,
        "changed_results": sorted([key[1], key[2]] for key in changed if key[0] == "result"),
    }


def _items(content: Json, kept: set[str]) -> Items:
    """A sample that only one of the reports has is named, but not listed item by item."""
    labels = content["labels"]
    laboratory = content["laboratory"]
    items: Items = {
        ("laboratory",): (
            _("Laboratory"),
            [laboratory[name] for name in ("name", "address", "contact", "accreditation")],
        ),
        ("samples",): (labels["overview"], [joined(*(sample["number"] for sample in content["samples"]))]),
        ("opinion",): (labels["opinion"], [content["opinion"]]),
        ("annex",): (_("Annex"), [labels["annex"] if content["annex"] else ""]),
    }
    items |= {("fact", fact["key"]): (fact["label"], [fact["text"]]) for fact in content["facts"]}
    for sample in content["samples"]:
        if sample["number"] in kept:
            for (kind, *key), label, texts in _of_sample(sample, labels):
                items[kind, sample["number"], *key] = (f"{sample['number']}, {label}", texts)
    return {key: (label, list(filter(None, texts))) for key, (label, texts) in items.items()}


def _of_sample(sample: Json, labels: Json) -> Iterator[tuple[tuple[str, ...], str, list[str]]]:
    for fact in sample["facts"]:
        yield ("particular", fact["key"]), fact["label"], [fact["text"]]
    for row in sample["results"]:
        figures = joined(row["text"], row["k"] and f"(k\u00a0=\u00a0{row['k']})", row["marks"], by=" ")
        aspects = {
            "value": joined(figures, row["details"], by="; "),
            "method": row["method"],
            "limit": row["limit"],
            "verdict": joined(row["verdict_label"], row["reason"], by=": "),
        }
        for aspect, text in aspects.items():
            label = row["name"] if aspect == "value" else f"{row['name']}, {labels[aspect].lower()}"
            yield ("result", row["key"], aspect), label, [text]
    for row in sample["measurements"]:
        text = joined(row["time"], row["conditions"], row["measured"], row["oxygen"] and f"O₂ {row['oxygen']}", by="; ")
        yield ("measurement", row["key"]), f"{row['name']} ({row['replicate']})", [text]
    yield ("remarks",), _("Remarks"), sample["remarks"]
    for kind in dict.fromkeys(paragraph["kind"] for paragraph in sample["statement"]):
        texts = [paragraph["text"] for paragraph in sample["statement"] if paragraph["kind"] == kind]
        yield ("statement", kind), labels["statement"], texts
