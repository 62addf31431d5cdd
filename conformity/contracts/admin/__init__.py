from conformity.contracts.admin import agreements  # noqa: F401
