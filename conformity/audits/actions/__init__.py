from conformity.audits.actions import integrity

__all__ = ["integrity"]
