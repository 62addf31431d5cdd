"""What the shipped specifications say in English reaches a client in the client's language."""

import json

import pytest

from conformity import library
from conformity.catalog.limit_texts import describe
from conformity.contracts.document import agreement_document
from conformity.language import override
from tests.fixtures.contracts import make_agreement


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("pl", ["Dyrektywa (UE) 2020/2184", "liczba/100 ml"]),
        ("sr-latn", ["Direktiva (EU) 2020/2184", "broj/100 ml"]),
        ("sr-cyrl", ["Директива (ЕУ) 2020/2184", "број/100 ml"]),
    ],
)
def test_an_agreement_cites_the_act_and_writes_counts_in_its_own_language(
    customer, drinking_water, procedure, manager, language, words
):
    draft = make_agreement(customer, drinking_water, by=manager, in_force=False)
    draft.language = language
    text = json.dumps(agreement_document(draft), ensure_ascii=False)
    assert [word for word in [*words, "Directive", "number/"] if word in text] == words


def test_no_shipped_limit_keeps_an_english_unit_class_or_place_in_its_act():
    english = {"number", "year", "fibres", "pesticide", "Annex", "Part", "item", "point", "table", "and ", "limits"}
    with override("pl"):
        for name in library.ACTS:
            for limit in library.shipped_specification(name).limits:
                shown = describe(limit, library.shipped_catalog())
                text = " ".join([shown.unit, shown.reference, *shown.notes])
                assert not [word for word in english if word in text], text
