from conformity.catalog.models.deliveries import Delivery
from conformity.catalog.models.methods import Authorisation, Method, MethodParameter
from conformity.catalog.models.parameters import Panel, Parameter
from conformity.catalog.models.procedures import DefaultRule, OfferedRule, Procedure, Wording
from conformity.catalog.models.rules import DecisionRule
from conformity.catalog.models.specifications import Limit, Specification
from conformity.catalog.models.versions import State

__all__ = [
    "Authorisation",
    "DecisionRule",
    "DefaultRule",
    "Delivery",
    "Limit",
    "Method",
    "MethodParameter",
    "OfferedRule",
    "Panel",
    "Parameter",
    "Procedure",
    "Specification",
    "State",
    "Wording",
]
