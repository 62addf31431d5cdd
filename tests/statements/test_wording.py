import pytest

from conformity.language import LANGUAGES, override
from conformity.refusal import Refusal
from conformity.statements import SENTENCES, Part, check_wording, default_sentence, reword, statement
from tests.statements.judged import judged

BOSNIAN = {"sr-latn": {"terms": {"mern*": "mjern*", "uslovno": "uvjetno", "zahtev*": "zahtjev*"}}}


def test_terms_are_replaced_in_their_language_and_never_in_a_users_text():
    part = Part([judged("9.5", "1", rule="non-binary")], "Merna pravila")
    with override("sr-latn"):
        said = statement(part, wording=BOSNIAN).text
    assert "uvjetno usaglašen sa specificiranim zahtjevima" in said
    assert "Proširena mjerna nesigurnost" in said
    assert "„Uvjetno usaglašen“" in said
    assert "Merna pravila" in said
    assert statement(part, wording=BOSNIAN) == statement(part)


def test_a_term_is_a_whole_word_or_the_beginning_of_one():
    with override("sr-latn"):
        assert reword("Merna, smerna, bezuslovno, uslovnost", BOSNIAN) == "Mjerna, smerna, bezuslovno, uslovnost"


def test_a_laboratorys_sentence_takes_the_place_of_the_shipped_one():
    wording = {"en": {"sentences": {"covered": "100% of this concerns {parameters} alone."}}}
    check_wording(wording)
    assert "100% of this concerns x alone." in statement(Part([judged("5", "1")]), wording=wording).text


@pytest.mark.parametrize(
    ("own", "reason"),
    [
        ({"sentences": {"case-2": "Doubtful at {level}."}}, "must contain {parameters}"),
        ({"sentences": {"pass": "Good {sample}."}}, "has no item {sample}"),
        ({"sentences": {"fail": " "}}, "has no words"),
        ({"sentences": {"greeting": "Hello."}}, "no sentence “greeting”"),
        ({"terms": {"not": ""}}, "cannot become"),
        ({"terms": {"mern*": "mjerna"}}, "cannot become"),
        ({"terms": {"merna": 1}}, "A wording holds"),
        ({"words": {}}, "A wording holds"),
    ],
)
def test_a_wording_that_loses_something_is_refused(own, reason):
    with pytest.raises(Refusal) as refusal:
        check_wording({"en": own})
    assert reason in str(refusal.value)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_shipped_sentences_pass_their_own_check(language):
    with override(language):
        sentences = {name: default_sentence(name) for name in SENTENCES}
    assert check_wording({language: {"sentences": sentences}}) is None
