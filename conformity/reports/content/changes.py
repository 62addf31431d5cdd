"""What an amendment changes, found by comparing the two contents (ISO/IEC 17025, 7.8.8)."""

from collections.abc import Iterator
from itertools import zip_longest

from django.utils.translation import gettext as _

from conformity import statements
from conformity.documents import Json, joined
from conformity.reports.content.sources import Sources

#: Each printed item by a key that is the same in both reports: its label, and its paragraphs.
Items = dict[tuple[str, ...], tuple[str, list[str]]]


def amendment(body: Json, sources: Sources) -> Json | None:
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
