from conformity.contracts.precedence import LineDraft
from conformity.contracts.services.answers import answer_by_link, issue_link, open_link, record_answer
from conformity.contracts.services.drafts import attach_risk_analysis, draft_agreement, edit_draft, new_version
from conformity.contracts.services.orders import (
    apply_agreement,
    change_order,
    freeze_order,
    register_order,
    request_statement,
)
from conformity.contracts.services.workflow import (
    end_agreement,
    expire_agreements,
    put_in_force,
    recall_agreement,
    send_agreement,
    withdraw_agreement,
)

__all__ = [
    "LineDraft",
    "answer_by_link",
    "apply_agreement",
    "attach_risk_analysis",
    "change_order",
    "draft_agreement",
    "edit_draft",
    "end_agreement",
    "expire_agreements",
    "freeze_order",
    "issue_link",
    "new_version",
    "open_link",
    "put_in_force",
    "recall_agreement",
    "record_answer",
    "register_order",
    "request_statement",
    "send_agreement",
    "withdraw_agreement",
]
