from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from conformity import tables
from conformity.documents import Json
from conformity.imports.source import Content, Source
from conformity.imports.survey import upload_of, work_through
from conformity.jobs.kinds import kind
from conformity.jobs.models import Job
from conformity.jobs.runs import Run
from conformity.refusal import Refusal


def _page(job: Job) -> str:
    return reverse("imports:detail", args=[job.arguments["upload"]])


@kind("imports.preview", _("Preview of an import"), link=_page)
def preview(run: Run) -> Json:
    """A file that cannot be read as it stands is an outcome like any other: the user answers, or adjusts."""
    upload, source = upload_of(run), None
    content = Content.of(upload)
    try:
        source = Source(upload, content)
        source.read()
    except tables.Question as question:
        asked = {"text": question.text, "option": question.option, "choices": list(question.choices.items())}
        return (source.description() if source else {}) | {"question": asked, "summary": question.text}
    except Refusal as refusal:
        reasons = refusal.reasons_on_a_page
        return (source.description() if source else {}) | {"refusal": reasons, "summary": " ".join(reasons)}
    return work_through(source, run, recording=False)


@kind("imports.record", _("Import of results"), link=_page)
def record(run: Run) -> Json:
    upload = upload_of(run)
    source = run.job.preloaded if isinstance(run.job.preloaded, Source) else Source(upload, Content.of(upload)).read()
    source.upload = upload
    return work_through(source, run, recording=True)
