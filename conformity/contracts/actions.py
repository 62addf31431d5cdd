from django.utils.translation import gettext_lazy as _

from conformity.trail.actions import action

DRAFTED = action("agreement.drafted", _("Agreement drafted"))
DRAFT_EDITED = action("agreement.edited", _("Draft agreement changed"))
RISK_ATTACHED = action("agreement.risk-attached", _("Risk analysis attached to the agreement"))
SENT = action("agreement.sent", _("Agreement sent to the client"))
RECALLED = action("agreement.recalled", _("Agreement taken back to draft"))
LINK_ISSUED = action("agreement.link-issued", _("Link for the client's answer made"))
LINK_MAILED = action("agreement.link-mailed", _("Link for the client's answer sent by e-mail"))
ACCEPTED = action("agreement.accepted", _("Agreement accepted by the client"))
DECLINED = action("agreement.declined", _("Agreement declined by the client"))
PUT_IN_FORCE = action("agreement.in-force", _("Agreement put in force"))
EXPIRED = action("agreement.expired", _("Agreement expired"))
ENDED = action("agreement.ended", _("Agreement ended"))
WITHDRAWN = action("agreement.withdrawn", _("Agreement withdrawn"))
ORDER_REGISTERED = action("order.registered", _("Order registered"))
ORDER_CHANGED = action("order.changed", _("Order changed before testing"))
ORDER_FROZEN = action("order.frozen", _("Order's request and agreement frozen for testing"))
TERMS_CHANGED = action("order.terms-changed", _("Order's terms changed after testing began"))
