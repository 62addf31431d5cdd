from conformity.audits.models.checks import Backup, EvidencePack, Verification

__all__ = ["Backup", "EvidencePack", "Verification"]
