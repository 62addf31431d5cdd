"""Every change to the catalog."""

from conformity.catalog.services.methods import authorise, put_method_in_force, save_method, withdraw_authorisation
from conformity.catalog.services.parameters import save_panel, save_parameter
from conformity.catalog.services.procedures import (
    approve_alone,
    approve_procedure,
    prepare_procedure,
    return_procedure,
    review_procedure,
    reword,
    save_procedure,
)
from conformity.catalog.services.rules import rule_for, save_rule
from conformity.catalog.services.shipped import load_library
from conformity.catalog.services.specifications import (
    copy_specification,
    import_specification,
    put_specification_in_force,
    remove_limit,
    save_limit,
    save_specification,
)
from conformity.catalog.services.versions import discard_draft, new_version, withdraw

__all__ = [
    "approve_alone",
    "approve_procedure",
    "authorise",
    "copy_specification",
    "discard_draft",
    "import_specification",
    "load_library",
    "new_version",
    "prepare_procedure",
    "put_method_in_force",
    "put_specification_in_force",
    "remove_limit",
    "return_procedure",
    "review_procedure",
    "reword",
    "rule_for",
    "save_limit",
    "save_method",
    "save_panel",
    "save_parameter",
    "save_procedure",
    "save_rule",
    "save_specification",
    "withdraw",
    "withdraw_authorisation",
]
