"""Every change of a report's state. Pages confirm the signatory's password before they call these."""

from conformity.reports.draft import Draft
from conformity.reports.services.certificates import load_certificate, make_self_signed, remove_certificate
from conformity.reports.services.delivery import archive, send
from conformity.reports.services.issuing import (
    authorise,
    authorise_and_issue,
    authorise_many,
    issue,
    require_signatory,
    withdraw,
)
from conformity.reports.services.previews import preview

__all__ = [
    "Draft",
    "archive",
    "authorise",
    "authorise_and_issue",
    "authorise_many",
    "issue",
    "load_certificate",
    "make_self_signed",
    "preview",
    "remove_certificate",
    "require_signatory",
    "send",
    "withdraw",
]
