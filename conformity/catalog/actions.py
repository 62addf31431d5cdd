from django.utils.translation import gettext_lazy as _

from conformity.trail.actions import action

LIBRARY_LOADED = action("catalog.library-loaded", _("Shipped parameters, rules and specifications loaded"))
FACTS_DELIVERED = action("catalog.facts-delivered", _("Shipped parameters brought up to date"))
PARAMETER_SAVED = action("parameter.saved", _("Parameter saved"))
PANEL_SAVED = action("panel.saved", _("Panel saved"))
RULE_SAVED = action("rule.saved", _("Decision rule saved"))
DRAFT_SAVED = action("catalog.draft-saved", _("Draft saved"))
DRAFT_DISCARDED = action("catalog.draft-discarded", _("Draft discarded"))
VERSION_BEGUN = action("catalog.version-begun", _("New version begun"))
SPECIFICATION_COPIED = action("specification.copied", _("Specification copied"))
SPECIFICATION_IMPORTED = action("specification.imported", _("Specification read from a file"))
SPECIFICATION_IN_FORCE = action("specification.in-force", _("Specification confirmed and put in force"))
METHOD_IN_FORCE = action("method.in-force", _("Method put in force"))
WITHDRAWN = action("catalog.withdrawn", _("Withdrawn from use"))
AUTHORISED = action("method.authorised", _("Analyst authorised for a method"))
AUTHORISATION_WITHDRAWN = action("method.authorisation-withdrawn", _("Authorisation for a method withdrawn"))
PROCEDURE_REWORDED = action("procedure.reworded", _("Statements reworded"))
PROCEDURE_PREPARED = action("procedure.prepared", _("Procedure prepared"))
PROCEDURE_REVIEWED = action("procedure.reviewed", _("Procedure reviewed"))
PROCEDURE_RETURNED = action("procedure.returned", _("Procedure returned to its author"))
PROCEDURE_APPROVED = action("procedure.approved", _("Procedure approved"))
