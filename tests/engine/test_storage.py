import pytest

from conformity.engine import (
    differences,
    dump_outputs,
    replay,
    restore,
)
from conformity.refusal import Refusal

STORED_BY_VERSION_1 = {
    "engine": "1",
    "basis": {"parameter": "lead", "limit": {"upper": "10", "unit": "µg/l"}, "rule": "non-binary"},
    "measurements": [
        {
            "parameter": "Pb",
            "value": {"kind": "number", "number": "9.2"},
            "unit": "µg/l",
            "uncertainty": {"amount": "1.4"},
        }
    ],
}


def test_an_evaluation_stored_by_the_first_version_replays():
    judgement = replay(STORED_BY_VERSION_1)
    assert (judgement.verdict, str(judgement.acceptance_upper)) == ("conditional-pass", "8.6")
    assert judgement.risk == pytest.approx(0.12655, abs=1e-5)


def test_a_changed_verdict_is_restored_as_stored_and_found_by_replay():
    outputs = dump_outputs(replay(STORED_BY_VERSION_1)) | {"verdict": "pass"}
    assert restore(STORED_BY_VERSION_1, outputs).verdict == "pass"
    assert differences(STORED_BY_VERSION_1, outputs) == ["verdict"]


def test_a_damaged_evaluation_is_refused():
    with pytest.raises(Refusal, match="damaged"):
        replay({"basis": {"colour": "red"}, "measurements": []})
