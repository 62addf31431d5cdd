"""The stage that gives a figure its verdict, under the rule."""

from conformity.engine.codes import Reason
from conformity.engine.comparing.numeric import decide
from conformity.engine.judgements import Judgement, Requirement, worst
from conformity.engine.limits import Limit
from conformity.engine.measurements import Measurement
from conformity.engine.readings import Figure


def compare(figure: Figure, requirement: Requirement, limit: Limit, measurements: tuple[Measurement, ...]) -> Judgement:
    judgement, doubt = decide(requirement, limit, measurements, figure.reading, figure.contributions), figure.doubt
    if figure.lowest is not None:
        judgement = worst([judgement, decide(requirement, limit, measurements, figure.lowest)])
    if doubt is None or (judgement.fails and figure.failure_stands):
        return judgement
    if doubt.reason is Reason.NO_RESULT and judgement.reason:
        # Measuring what is missing would not bring a verdict, so the other obstacle is the one to name.
        return judgement.withheld(judgement.reason)
    return judgement.withheld(doubt.reason, doubt.flags)
