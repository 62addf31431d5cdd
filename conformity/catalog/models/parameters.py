from collections.abc import Mapping
from decimal import Decimal
from typing import Self

from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity import engine
from conformity.library import subject_choices
from conformity.library.columns import KINDS
from conformity.refusal import Refusal
from conformity.trail.records import Record

NAME_FIELDS = {"en": "name_en", "sr-latn": "name_sr_latn", "sr-cyrl": "name_sr_cyrl", "pl": "name_pl"}


def choices_of(labels: Mapping[str, str]) -> list[tuple[str, StrOrPromise]]:
    return [(str(code), _(label)) for code, label in labels.items()]


def lines(text: str) -> tuple[str, ...]:
    return tuple(line.strip() for line in text.splitlines() if line.strip())


class Parameter(Record):
    belongs_to = None

    slug = models.SlugField(
        _("identifier"), max_length=100, unique=True, help_text=_("Files and the API use it. It never changes.")
    )
    name_en = models.CharField(_("name in English"), max_length=200, blank=True)
    name_sr_latn = models.CharField(_("name in Serbian (Latin)"), max_length=200, blank=True)
    name_sr_cyrl = models.CharField(_("name in Serbian (Cyrillic)"), max_length=200, blank=True)
    name_pl = models.CharField(_("name in Polish"), max_length=200, blank=True)
    symbol = models.CharField(_("symbol"), max_length=60, blank=True)
    aliases = models.TextField(
        _("other names"), blank=True, help_text=_("One on each line. Results are recognised under these too.")
    )
    cas = models.CharField(_("CAS number"), max_length=40, blank=True)
    kind = models.CharField(_("kind"), max_length=12, choices=choices_of(KINDS), default=engine.Kind.QUANTITY.value)
    classes = models.TextField(
        _("classes"), blank=True, help_text=_("One on each line. A limit for a class covers all its members.")
    )
    converts_to = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("can be converted to")
    )
    factor = models.CharField(
        _("conversion factor"), max_length=60, blank=True, help_text=_("A number or a fraction, such as 62.004/14.007.")
    )

    class Meta:
        ordering = ["slug"]
        verbose_name = _("parameter")
        verbose_name_plural = _("parameters")
        constraints = [
            models.CheckConstraint(
                condition=models.Q(converts_to__isnull=True, factor="")
                | models.Q(converts_to__isnull=False) & ~models.Q(factor=""),
                name="conversion_has_factor",
                violation_error_message=_("A conversion needs both the other parameter and the factor."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def names(self) -> dict[str, str]:
        return {language: name for language, field in NAME_FIELDS.items() if (name := getattr(self, field))}

    @property
    def name(self) -> str:
        """In the active language, or else in the nearest that it has."""
        names, language = self.names, get_language() or "en"
        nearest = [name for code, name in names.items() if code[:2] == language[:2]]
        return names.get(language) or next(iter([*nearest, *names.values()]), self.slug)

    @classmethod
    def from_engine(cls, parameter: engine.Parameter, ids: Mapping[str, int]) -> "Parameter":
        """Unsaved. ``ids`` are those of the stored parameters, by slug."""
        stored = cls(
            slug=parameter.slug,
            symbol=parameter.symbol,
            aliases="\n".join(parameter.aliases),
            cas=parameter.cas,
            kind=parameter.kind.value,
            classes="\n".join(parameter.classes),
            **{NAME_FIELDS[language]: name for language, name in parameter.names.items()},
        )
        for conversion in parameter.conversions:
            stored.converts_to_id = ids[conversion.parameter]
            stored.factor = f"{engine.plain(conversion.numerator)}/{engine.plain(conversion.denominator)}"
        return stored

    def to_engine(self, converts_to: str | None) -> engine.Parameter:
        numerator, _slash, denominator = self.factor.partition("/")
        conversions = (
            (engine.Equivalent(converts_to, Decimal(numerator), Decimal(denominator or 1)),) if converts_to else ()
        )
        # The engine falls back on the English name.
        names = {"en": next(iter(self.names.values()), self.slug)} | self.names
        kind = engine.Kind(self.kind)
        return engine.Parameter(
            self.slug, names, self.symbol, lines(self.aliases), self.cas, kind, lines(self.classes), conversions
        )

    @classmethod
    def guard_stored(cls, stored: models.QuerySet[Self], values: Mapping[str, object] | None) -> None:
        if values and "slug" in values and stored.exclude(slug=values["slug"]).exists():
            raise Refusal(_("A parameter's identifier never changes. Change its names, or add a new parameter."))


class Panel(Record):
    """Parameters that are ordered together."""

    belongs_to = None

    name = models.CharField(_("name"), max_length=200, unique=True)
    subject = models.CharField(_("subject"), max_length=40, choices=subject_choices, blank=True)
    parameters = models.ManyToManyField(Parameter, related_name="panels", verbose_name=_("parameters"))
    is_active = models.BooleanField(_("offered for new samples"), default=True)

    class Meta:
        ordering = ["name"]
        verbose_name = _("panel")
        verbose_name_plural = _("panels")

    def __str__(self) -> str:
        return self.name
