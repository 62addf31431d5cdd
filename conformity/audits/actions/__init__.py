from conformity.audits.actions import desk, integrity

__all__ = ["desk", "integrity"]
