from django import template

from conformity.jobs import services
from conformity.jobs.models import Job, State
from conformity.pages.admin import badge

register = template.Library()
register.filter("may_steer", services.may_steer)
register.filter("may_resume", services.may_resume)

_TONES: dict[str, str] = {State.RUNNING: "info", State.DONE: "ok", State.FAILED: "danger", State.CANCELLED: "warning"}


@register.simple_tag
def job_state(job: Job) -> str:
    return badge(_TONES.get(job.state, ""), job.get_state_display())
