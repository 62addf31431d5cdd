"""The admin's base classes, and its pages for users and the laboratory."""

from conformity.pages.admin import accounts  # noqa: F401
from conformity.pages.admin.fields import badge
from conformity.pages.admin.records import RecordAdmin, StackedInline, TabularInline
from conformity.pages.admin.workflow import ReasonForm, StepForm, workflow_step

__all__ = ["ReasonForm", "RecordAdmin", "StackedInline", "StepForm", "TabularInline", "badge", "workflow_step"]
