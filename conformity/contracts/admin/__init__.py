from conformity.contracts.admin.agreements import AgreementAdmin

__all__ = ["AgreementAdmin"]
