"""Every change to a sample. Each service takes a set, and writes all of it or nothing."""

from conformity.samples.services.bench import Plan
from conformity.samples.services.entries import ResultInput
from conformity.samples.services.particulars import Particulars
from conformity.samples.services.registration import (
    evaluate_samples,
    plan_evaluation,
    register_samples,
    revise_sample,
    start_testing,
)
from conformity.samples.services.results import (
    Conflict,
    Outcome,
    correct_result,
    plan_results,
    record_results,
    retest_result,
    retract_result,
)
from conformity.samples.services.review import return_results, review_results, submit_results

__all__ = [
    "Conflict",
    "Outcome",
    "Particulars",
    "Plan",
    "ResultInput",
    "correct_result",
    "evaluate_samples",
    "plan_evaluation",
    "plan_results",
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
