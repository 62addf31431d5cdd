from conformity.contracts.models.agreements import OPEN_STATES, Agreement, AgreementLine, Origin, ParameterRule, State
from conformity.contracts.models.answers import Acceptance, AnswerLink
from conformity.contracts.models.orders import Deviation, Order

__all__ = [
    "OPEN_STATES",
    "Acceptance",
    "Agreement",
    "AgreementLine",
    "AnswerLink",
    "Deviation",
    "Order",
    "Origin",
    "ParameterRule",
    "State",
]
