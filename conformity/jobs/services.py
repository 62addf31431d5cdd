from functools import partial

from django.db import transaction
from django.db.models.functions import Now
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, Role, may, require
from conformity.jobs.kinds import Kind
from conformity.jobs.models import Job, State
from conformity.jobs.runner import wake
from conformity.refusal import NotAllowed, Refusal
from conformity.trail import clock


def start(kind: Kind, *, by: User, title: str = "", **arguments: object) -> Job:
    """Queue work whose arguments are JSON values. The caller has checked that ``by`` may do it."""
    require(by, Can.SIGN_IN)
    job = Job.objects.create(
        kind=kind.code, title=title, owner=by, language=by.language or get_language(), arguments=arguments
    )
    transaction.on_commit(partial(wake, job.pk))
    return job


def may_steer(user: User, job: Job) -> bool:
    return may(user, Can.SIGN_IN) and (job.owner_id == user.pk or Role.QUALITY_MANAGER in user.roles)


def cancel(job: Job, *, by: User) -> None:
    """What is committed stays; the chunk under way is rolled back."""
    if not may_steer(by, job):
        raise NotAllowed(_("Only the person who started this job, or the quality manager, can cancel it."))
    if not cancel_if_open(job):
        raise Refusal(_("This job has already ended."))
    job.refresh_from_db()


def cancel_if_open(job: Job) -> bool:
    still_open = Job.objects.open().filter(pk=job.pk)
    return bool(still_open.update(state=State.CANCELLED, lease="", error="", finished_at=clock.now()))


def may_resume(user: User, job: Job) -> bool:
    """A job writes in its owner's name, so nobody else sets it going again."""
    return job.is_stopped and may_steer(user, job) and job.owner_id in (None, user.pk)


def resume(job: Job, *, by: User) -> None:
    """Carry on from the last chunk of a job that failed or was cancelled."""
    with transaction.atomic():
        job.refresh_from_db(from_queryset=Job.objects.select_for_update())
        if not job.is_stopped:
            raise Refusal(_("Only a job that failed or was cancelled can be tried again."))
        if not may_resume(by, job):
            raise NotAllowed(_("Only the person who started this job can try it again."))
        Job.objects.filter(pk=job.pk).update(
            state=State.WAITING, attempts=0, error="", due_at=Now(), woken_at=None, finished_at=None
        )
        transaction.on_commit(partial(wake, job.pk))
    job.refresh_from_db()
