from django.utils.translation import gettext_lazy as _

from conformity.trail.actions import action

REGISTERED = action("sample.registered", _("Samples registered"))
REVISED = action("sample.revised", _("Sample's details changed"))
STARTED = action("sample.started", _("Testing started"))
EVALUATED = action("sample.evaluated", _("Samples evaluated again"))
ENTERED = action("result.entered", _("Results entered"))
CORRECTED = action("result.corrected", _("Result corrected"))
RETRACTED = action("result.retracted", _("Result retracted"))
RETESTED = action("result.retested", _("Test repeated"))
SUBMITTED = action("result.submitted", _("Results submitted for review"))
REVIEWED = action("result.reviewed", _("Results reviewed"))
RETURNED = action("result.returned", _("Results returned to the analyst"))
