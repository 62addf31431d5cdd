"""Form 2. Fields may be added to it until it is released; after that they go into a form 3."""

from conformity.engine.forms.form_1 import FORM_1
from conformity.engine.judgements import Judgement
from conformity.engine.measurements import Measurement

FORM_2 = FORM_1.with_fields(
    2,
    {
        Measurement: {"accredited": (bool, True)},
        Judgement: {"singles": ([Judgement], ())},
    },
)
