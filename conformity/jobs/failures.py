"""Telling a job's owner why it stopped."""

import logging

from django.conf import settings
from django.core.mail import send_mail
from django.utils.translation import gettext as _

from conformity.jobs.models import Job
from conformity.pages.outages import outage_in_words

logger = logging.getLogger(__name__)


def in_words(error: Exception) -> str:
    if outage := outage_in_words(error):
        return outage
    return _("The program met a fault of its own (%(fault)s). The administrator finds the details in its log.") % {
        "fault": f"{type(error).__name__}: {error}".replace("\0", "")[:200]
    }


def worker_lost() -> str:
    return _(
        "The server or worker stopped each time it ran this job, perhaps for lack of memory. Tell the administrator."
    )


def tell_owner(job: Job, error: str) -> None:
    if not (settings.EMAIL_CONFIGURED and job.owner and job.owner.email):
        return
    subject = " ".join((_("Job failed: %(job)s") % {"job": job}).split())
    address = settings.PUBLIC_URL and settings.PUBLIC_URL + job.get_absolute_url()
    try:
        send_mail(subject, f"{error}\n\n{address}".strip(), None, [job.owner.email])
    except OSError as fault:
        logger.warning("The owner of job %s could not be e-mailed: %s", job.pk, fault)
