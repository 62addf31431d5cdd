from functools import cached_property
from typing import ClassVar

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from conformity import engine
from conformity.samples.models.links import link
from conformity.samples.models.samples import Sample
from conformity.trail.records import AppendOnlyRecord, RecordQuerySet


class Exclusion(models.TextChoices):
    """Why the statement leaves out a parameter that was requested or measured."""

    NOT_AGREED = engine.Exclusion.NOT_AGREED.value, _("the agreement asks for no statement on it")
    NOT_ACCREDITED = (
        engine.Exclusion.NOT_ACCREDITED.value,
        _("the procedure gives statements on accredited results only"),
    )
    NOT_NUMERIC = engine.Exclusion.NOT_NUMERIC.value, _("the procedure gives statements against numeric limits only")


class EvaluationQuerySet(RecordQuerySet["Evaluation"]):
    def current(self) -> "EvaluationQuerySet":
        # Not an outer join that finds nothing: PostgreSQL would expect one row of it, and plan accordingly.
        return self.filter(~models.Exists(Supersession.objects.filter(evaluation=models.OuterRef("pk"))))


class Evaluation(AppendOnlyRecord):
    """One judgement, with all that the engine needs to make it again."""

    belongs_to = "sample"
    dated_by = None

    sample = models.ForeignKey(Sample, models.PROTECT, related_name="evaluations")
    parameter = link("catalog.Parameter", verbose_name=_("parameter"))
    #: The ids of the results, in the order of the judgement's measurements, with spaces between.
    judged = models.TextField(blank=True)
    method = link("catalog.Method", null=True, verbose_name=_("method"))
    line = link("contracts.AgreementLine")
    limit = link("catalog.Limit", null=True, verbose_name=_("limit"))
    rule = link("catalog.DecisionRule", verbose_name=_("decision rule"))
    verdict = models.CharField(_("verdict"), max_length=20)
    reason = models.CharField(_("reason"), max_length=30, blank=True)
    case = models.PositiveSmallIntegerField(null=True)
    engine_version = models.CharField(max_length=10)
    # JSON as text, because PostgreSQL would rewrite the numbers in a JSON column.
    inputs = models.TextField()
    outputs = models.TextField()
    at = models.DateTimeField()

    objects: ClassVar = EvaluationQuerySet.as_manager()

    class Meta:
        verbose_name = _("evaluation")
        verbose_name_plural = _("evaluations")

    def __str__(self) -> str:
        return f"{self.sample}, {self.parameter}"

    @property
    def result_ids(self) -> list[int]:
        return [int(pk) for pk in self.judged.split()]

    @property
    def is_of_older_engine(self) -> bool:
        return self.engine_version != str(engine.engine_version())

    @cached_property
    def stored(self) -> engine.StoredEvaluation:
        return engine.StoredEvaluation(self.inputs, self.outputs)

    @cached_property
    def judgement(self) -> engine.Judgement:
        """As it was made then: nothing is judged again."""
        return self.stored.judgement


class SampleVerdict(AppendOnlyRecord):
    """The sample's verdict from one moment on. The latest counts; an empty one withdraws the one before it."""

    belongs_to = "sample"
    dated_by = "at"

    sample = models.ForeignKey(Sample, models.PROTECT, related_name="verdicts")
    # Indexed, or SQLite would read all verdicts through for each new sample, to check its deferred foreign keys.
    revision = models.ForeignKey("samples.SampleRevision", models.PROTECT, related_name="+")
    line = link("contracts.AgreementLine", null=True)
    verdict = models.CharField(_("verdict"), max_length=20, blank=True)
    evaluation_ids = models.JSONField(default=list)
    #: An ``Exclusion`` for each slug.
    excluded = models.JSONField(default=dict)
    #: The step of the trail that led to it.
    cause = models.CharField(max_length=60)
    by = link(settings.AUTH_USER_MODEL)
    at = models.DateTimeField()

    class Meta:
        verbose_name = _("verdict on a sample")
        verbose_name_plural = _("verdicts on samples")

    def __str__(self) -> str:
        return str(self.sample)


class Supersession(AppendOnlyRecord):
    """Says that an evaluation no longer counts, and since which verdict."""

    belongs_to = "evaluation"

    evaluation = models.OneToOneField(Evaluation, models.PROTECT, related_name="supersession")
    since = link("samples.SampleVerdict")
    #: The evaluation did not conform. Auditors look for these among the many that only lacked a result.
    of_failure = models.BooleanField(default=False)

    class Meta:
        indexes = [models.Index(fields=["id"], condition=models.Q(of_failure=True), name="failure_superseded")]
        verbose_name = _("superseded evaluation")
        verbose_name_plural = _("superseded evaluations")

    def __str__(self) -> str:
        return str(self.evaluation)
