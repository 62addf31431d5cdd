"""Every change to a sample. Each service takes a set, and does its work inside one step of the trail."""

from conformity.samples.services.inputs import ResultInput
from conformity.samples.services.lookups import Lookups
from conformity.samples.services.particulars import Particulars
from conformity.samples.services.registration import (
    evaluate_samples,
    register_samples,
    revise_sample,
    start_testing,
)
from conformity.samples.services.results import (
    Intake,
    Outcome,
    correct_result,
    enter_results,
    preview_results,
    record_results,
    retest_result,
    retract_result,
)
from conformity.samples.services.review import return_results, review_results, submit_results
from conformity.samples.services.revisions import Conflict

__all__ = [
    "Conflict",
    "Intake",
    "Lookups",
    "Outcome",
    "Particulars",
    "ResultInput",
    "correct_result",
    "enter_results",
    "evaluate_samples",
    "preview_results",
    "record_results",
    "register_samples",
    "retest_result",
    "retract_result",
    "return_results",
    "review_results",
    "revise_sample",
    "start_testing",
    "submit_results",
]
