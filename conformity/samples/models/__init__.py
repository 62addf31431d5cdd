from conformity.samples.models.evaluations import Evaluation, Exclusion, SampleVerdict, Supersession
from conformity.samples.models.results import Change, Origin, Result, SignOff, UncertaintySource
from conformity.samples.models.samples import Receipt, Sample, SampleRevision, Start, State

__all__ = [
    "Change",
    "Evaluation",
    "Exclusion",
    "Origin",
    "Receipt",
    "Result",
    "Sample",
    "SampleRevision",
    "SampleVerdict",
    "SignOff",
    "Start",
    "State",
    "Supersession",
    "UncertaintySource",
]
