from decimal import Decimal

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from conformity import engine
from conformity.catalog.models.parameters import KINDS, Parameter, lines
from conformity.catalog.models.rules import DecisionRule
from conformity.catalog.models.versions import Confirmed, Part, one_line_of_versions
from conformity.catalog.rule_names import pattern_name
from conformity.library import act_text, subject_choices
from conformity.library.sums import parse_sum

BINDINGS = [
    (engine.Binding.LIMIT.value, _("binding limit")),
    (engine.Binding.INDICATOR.value, _("indicator value")),
    (engine.Binding.ACTION.value, _("action value")),
]
CENSORED_MEMBERS = [
    (engine.CensoredMembers.ZERO.value, _("as zero")),
    (engine.CensoredMembers.HALF.value, _("as half the reporting limit")),
    (engine.CensoredMembers.BOUND.value, _("as the reporting limit")),
]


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


class Limit(Part):
    """Numbers are text with a decimal point, exactly as the act writes them; `<10` and `>6.5` are strict."""

    belongs_to = "specification"

    specification = models.ForeignKey(Specification, models.PROTECT, related_name="limits")
    parameter = models.ForeignKey(Parameter, models.PROTECT, related_name="limits", verbose_name=_("parameter"))
    name = models.CharField(_("name in the act"), max_length=300, blank=True)
    cas = models.CharField(_("CAS number"), max_length=40, blank=True)
    kind = models.CharField(_("kind"), max_length=12, choices=KINDS, blank=True)
    lower = models.CharField(_("lower limit"), max_length=60, blank=True)
    upper = models.CharField(_("upper limit"), max_length=60, blank=True)
    text = models.CharField(_("required answer"), max_length=300, blank=True)
    unit = models.CharField(_("unit"), max_length=60, blank=True)
    condition = models.CharField(pgettext_lazy("of a limit", "condition"), max_length=300, blank=True)
    condition_parts = models.CharField(_("parts of the condition"), max_length=300, blank=True)
    tier = models.CharField(_("tier"), max_length=200, blank=True)
    valid_from = models.DateField(_("valid from"), null=True, blank=True)
    valid_to = models.DateField(_("valid to"), null=True, blank=True)
    sum_of = models.TextField(_("sum of"), blank=True)
    sum_of_class = models.CharField(_("sum of the class"), max_length=100, blank=True)
    each_of_class = models.CharField(_("each member of the class"), max_length=100, blank=True)
    censored_members = models.CharField(
        _("members below the reporting limit count"), max_length=10, choices=CENSORED_MEMBERS, blank=True
    )
    reference_oxygen = models.CharField(_("reference oxygen, per cent"), max_length=60, blank=True)
    allowed_exceedances = models.PositiveIntegerField(_("exceedances allowed a year"), null=True, blank=True)
    max_uncertainty_percent = models.CharField(_("cap on U, per cent of the limit"), max_length=60, blank=True)
    max_uncertainty = models.CharField(_("cap on U, in the limit's unit"), max_length=60, blank=True)
    binding = models.CharField(_("legal force"), max_length=10, choices=BINDINGS, default=engine.Binding.LIMIT.value)
    reference = models.CharField(_("place in the act"), max_length=300, blank=True)
    remark = models.TextField(_("remark"), blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("limit")
        verbose_name_plural = _("limits")

    def __str__(self) -> str:
        return f"{self.parameter} ({self.condition})" if self.condition else str(self.parameter)

    def to_engine(self, slug: str) -> engine.Limit:
        """It asks nothing of the catalog, so no later edit of a parameter can change a frozen limit."""
        lower, lower_strict = engine.parse_bound(self.lower, upper=False, decimal="point")
        upper, upper_strict = engine.parse_bound(self.upper, upper=True, decimal="point")
        return engine.Limit(
            slug,
            lower,
            upper,
            self.unit,
            lower_strict,
            upper_strict,
            text=self.text,
            kind=engine.Kind(self.kind or engine.Kind.QUANTITY),
            name=self.name,
            cas=self.cas,
            condition=self.condition,
            condition_parts=tuple(filter(None, self.condition_parts.split("; "))),
            tier=self.tier,
            valid_from=self.valid_from,
            valid_to=self.valid_to,
            sum_of=parse_sum(self.sum_of, str, "point") if self.sum_of else (),
            sum_of_class=self.sum_of_class,
            each_of_class=self.each_of_class,
            censored_members=engine.CensoredMembers(self.censored_members or engine.CensoredMembers.ZERO),
            reference_oxygen=_number(self.reference_oxygen),
            allowed_exceedances=self.allowed_exceedances,
            max_uncertainty_percent=_number(self.max_uncertainty_percent),
            max_uncertainty=_number(self.max_uncertainty),
            binding=engine.Binding(self.binding),
            reference=self.reference,
            remark=self.remark,
        )


def _number(text: str) -> Decimal | None:
    return Decimal(text) if text else None
