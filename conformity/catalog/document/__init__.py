"""The procedure's content as plain data, from which both its page and its PDF are made."""

from conformity.catalog.document.procedure import procedure_document

__all__ = ["procedure_document"]
