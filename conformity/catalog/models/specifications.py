from collections.abc import Mapping

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity import engine
from conformity.catalog.models.parameters import Parameter, choices_of, lines
from conformity.catalog.models.rules import DecisionRule
from conformity.catalog.models.versions import Confirmed, Part, one_line_of_versions
from conformity.catalog.rule_names import pattern_name
from conformity.library import act_text, limit_from_stored, limit_to_row, subject_choices
from conformity.library.columns import BINDINGS, CENSORED_MEMBERS, COLUMNS, KINDS


class Specification(Confirmed):
    belongs_to = None

    title = models.CharField(_("title"), max_length=300)
    subject = models.CharField(_("subject"), max_length=40, choices=subject_choices)
    legal_reference = models.CharField(
        _("legal reference"),
        max_length=300,
        blank=True,
        help_text=_("The act, permit or standard, as reports cite it."),
    )
    client = models.ForeignKey(
        "clients.Client",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="specifications",
        verbose_name=_("private to client"),
        help_text=_("For a permit or a product specification: only this client's agreements can use it."),
    )
    prescribed_rule = models.ForeignKey(
        DecisionRule, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("prescribed rule")
    )
    forbidden_rules = models.TextField(_("forbidden rules"), blank=True)
    reference_conditions = models.CharField(
        _("reference conditions"),
        max_length=300,
        blank=True,
        help_text=_("As the permit gives them, such as dry gas at 273.15 K and 101.3 kPa."),
    )
    source = models.TextField(_("source of the values"), blank=True)
    cautions = models.TextField(_("cautions"), blank=True, help_text=_("One on each line."))
    shipped_as = models.CharField(max_length=80, blank=True, editable=False)
    is_template = models.BooleanField(default=False, editable=False)
    confirmed_against = models.CharField(_("checked against"), max_length=300, blank=True, editable=False)

    class Meta:
        ordering = ["code", "-version"]
        verbose_name = _("specification")
        verbose_name_plural = _("specifications")
        constraints = one_line_of_versions("specification")

    def __str__(self) -> str:
        return f"{self.local_title}, v{self.version}"

    @property
    def is_discardable(self) -> bool:
        return self.is_draft and not self.is_template

    def in_active_language(self, text: str) -> str:
        """Shipped texts are stored in English, and read in any language until the laboratory rewrites them."""
        return "\n".join(map(act_text, lines(text))) if self.shipped_as else text

    @property
    def forbidden_names(self) -> list[str]:
        return [pattern_name(pattern) for pattern in lines(self.forbidden_rules)]

    @property
    def local_title(self) -> str:
        return self.in_active_language(self.title)

    @property
    def local_reference(self) -> str:
        return self.in_active_language(self.legal_reference)

    @property
    def local_source(self) -> str:
        return self.in_active_language(self.source)

    @property
    def local_cautions(self) -> tuple[str, ...]:
        return lines(self.in_active_language(self.cautions))


def _label(column: str) -> StrOrPromise:
    return _(COLUMNS[column].label)


class Limit(Part):
    """Numbers are text with a decimal point, exactly as the act writes them; `<10` and `>6.5` are strict."""

    belongs_to = "specification"

    specification = models.ForeignKey(Specification, models.PROTECT, related_name="limits")
    parameter = models.ForeignKey(Parameter, models.PROTECT, related_name="limits", verbose_name=_label("parameter"))
    name = models.CharField(_label("name"), max_length=300, blank=True)
    cas = models.CharField(_label("cas"), max_length=40, blank=True)
    kind = models.CharField(_label("kind"), max_length=12, choices=choices_of(KINDS), blank=True)
    lower = models.CharField(_label("lower"), max_length=60, blank=True)
    upper = models.CharField(_label("upper"), max_length=60, blank=True)
    text = models.CharField(_label("text"), max_length=300, blank=True)
    unit = models.CharField(_label("unit"), max_length=60, blank=True)
    condition = models.CharField(_label("condition"), max_length=300, blank=True)
    condition_parts = models.CharField(_label("condition_parts"), max_length=300, blank=True)
    tier = models.CharField(_label("tier"), max_length=200, blank=True)
    valid_from = models.DateField(_label("valid_from"), null=True, blank=True)
    valid_to = models.DateField(_label("valid_to"), null=True, blank=True)
    sum_of = models.TextField(_label("sum_of"), blank=True)
    sum_of_class = models.CharField(_label("sum_of_class"), max_length=100, blank=True)
    each_of_class = models.CharField(_label("each_of_class"), max_length=100, blank=True)
    censored_members = models.CharField(
        _label("censored_members"), max_length=10, choices=choices_of(CENSORED_MEMBERS), blank=True
    )
    reference_oxygen = models.CharField(_label("reference_oxygen"), max_length=60, blank=True)
    allowed_exceedances = models.PositiveIntegerField(_label("allowed_exceedances"), null=True, blank=True)
    max_uncertainty_percent = models.CharField(_label("max_uncertainty_percent"), max_length=60, blank=True)
    max_uncertainty = models.CharField(_label("max_uncertainty"), max_length=60, blank=True)
    binding = models.CharField(
        _label("binding"), max_length=10, choices=choices_of(BINDINGS), default=engine.Binding.LIMIT.value
    )
    reference = models.CharField(_label("reference"), max_length=300, blank=True)
    remark = models.TextField(_label("remark"), blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("limit")
        verbose_name_plural = _("limits")

    def __str__(self) -> str:
        return f"{self.parameter} ({self.condition})" if self.condition else str(self.parameter)

    @classmethod
    def from_engine(cls, limit: engine.Limit, specification: Specification, ids: Mapping[str, int]) -> "Limit":
        """Unsaved. ``ids`` are those of the parameters, by slug."""
        row: dict[str, object] = {**limit_to_row(limit)}
        del row["parameter"]
        # Dates and counts have columns of their own type, which hold null where they are empty.
        row |= {field.name: getattr(limit, field.name) for field in cls._meta.fields if field.null}
        return cls(specification=specification, parameter_id=ids[limit.parameter], **row)

    def to_engine(self, slug: str) -> engine.Limit:
        return limit_from_stored({name: slug if name == "parameter" else getattr(self, name) for name in COLUMNS})
