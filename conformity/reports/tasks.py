"""Issuing and sending many reports, one at a time, so that a stopped job leaves only whole reports behind."""

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from conformity.documents import Json
from conformity.jobs.kinds import kind
from conformity.jobs.models import Job
from conformity.jobs.runs import Run
from conformity.refusal import Refusal
from conformity.reports import services
from conformity.reports.models import Report, Signature


def _outcome(job: Job) -> str:
    return f"{reverse('reports:list')}?job={job.pk}"


@kind("reports.issue", gettext_lazy("Issue of reports"), link=_outcome)
def issue_many(run: Run) -> Json:
    """The cursor is the list of refusals so far."""
    ids, refused = run.arguments["signatures"], run.cursor or []
    for done in range(run.done, len(ids)):
        signature = Signature.objects.get(pk=ids[done])
        with run.chunk(done=done + 1, total=len(ids), cursor=refused):
            try:
                services.issue(signature, by=run.owner)
            except Refusal as refusal:
                refused.append(f"{signature.order}: {refusal}")
    return _summary(_("Reports issued: %(done)s of %(total)s."), len(ids), refused)


@kind("reports.send", gettext_lazy("Sending of reports"), link=_outcome)
def send_many(run: Run) -> Json:
    """The mail server is called outside any transaction. What this job has sent already is not sent again."""
    ids, refused = run.arguments["reports"], run.cursor or []
    for done in range(run.done, len(ids)):
        report = Report.objects.get(pk=ids[done])
        try:
            if not report.dispatches.filter(at__gte=run.job.created_at).exists():
                services.send(report, by=run.owner)
        except Refusal as refusal:
            refused.append(f"{report}: {refusal}")
        run.cursor = refused
        run.progress(done + 1, len(ids))
    return _summary(_("Reports sent: %(done)s of %(total)s."), len(ids), refused)


def _summary(sentence: str, total: int, refused: list[str]) -> Json:
    return {"summary": "\n".join([sentence % {"done": total - len(refused), "total": total}, *refused])}
