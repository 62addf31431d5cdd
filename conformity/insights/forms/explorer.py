from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity import engine
from conformity.catalog.models import DecisionRule
from conformity.catalog.rule_names import full_name
from conformity.engine.risk import PROCESSES, Process
from conformity.insights.explorer import Scenario
from conformity.pages.forms import refusals_on
from conformity.refusal import Refusal
from conformity.statements import format_number

FAMILIES = {"normal": _("normal"), "lognormal": _("lognormal"), "gamma": _("gamma")}
_EXAMPLE = {"upper": "10", "uncertainty": "1.4", "k": "2", "result": "9.2", "mean": "8", "sd": "1.2", "target": "0.5"}
_LARGEST = Decimal("1E12")


class Typed(forms.CharField):
    """Text that one of the engine's parsers reads."""

    def __init__(self, parse: Callable[[str], object], label: StrOrPromise, **options: Any) -> None:
        super().__init__(label=label, max_length=40, **options)
        self.parse = parse

    def clean(self, value: object) -> object:
        text = super().clean(value)
        try:
            return self.parse(text) if text else None
        except Refusal as refusal:
            raise forms.ValidationError(list(refusal.reasons)) from None


def _drawable(number: Decimal) -> Decimal:
    if number and not 1 / _LARGEST <= abs(number) <= _LARGEST:
        raise Refusal(_("This number is too large or too small to draw. Give the values in another unit."))
    return number


def _number(text: str) -> Decimal:
    return _drawable(engine.parse_number(text))


def _positive(text: str) -> Decimal:
    if (number := _number(text)) <= 0:
        raise Refusal(_("Give a number above zero."))
    return number


def _share(text: str) -> float:
    if (percent := _positive(text.removesuffix("%"))) >= 100:
        raise Refusal(_("Give a number below 100."))
    return float(percent / 100)


def _uncertainty(text: str) -> engine.Uncertainty:
    if (uncertainty := engine.parse_uncertainty(text)) is None:
        raise Refusal(_("Give a number above zero."))
    _drawable(10 ** min(uncertainty.amount, Decimal(13)) if uncertainty.form == "log10" else uncertainty.amount)
    return uncertainty


class ExplorerForm(forms.Form):
    lower = Typed(_number, _("Lower limit, TL"), required=False)
    upper = Typed(_number, _("Upper limit, TU"), required=False)
    uncertainty = Typed(_uncertainty, _("Uncertainty, U"), help_text=_("In the limit's unit, or with % or log10."))
    k = Typed(_positive, _("Coverage factor, k"))
    rule = forms.CharField(label=_("Decision rule"), max_length=200, widget=forms.Select)
    result = Typed(_number, _("Result"))
    family = forms.ChoiceField(label=_("Distribution"), choices=FAMILIES.items())
    mean = Typed(_number, _("Mean"), required=False)
    sd = Typed(_positive, _("Standard deviation"), required=False)
    target = Typed(_share, _("Highest global risk of false acceptance, per cent"), required=False)

    def __init__(self, asked: QueryDict) -> None:
        """What the address leaves out comes from an example, so that a link may name the rule alone."""
        example = {name: format_number(text) for name, text in _EXAMPLE.items()} | {"family": "normal"}
        data = example | asked.dict() | {"rule": asked.get("rule") or "non-binary"}
        rules = {rule.text: str(rule) for rule in DecisionRule.objects.all()}
        rules = rules or {kind: full_name(engine.parse_rule(kind)) for kind in engine.RULES}
        try:
            chosen = engine.parse_rule(str(data["rule"]))
            rules.setdefault(str(chosen), full_name(chosen))
            data["rule"] = str(chosen)
        except Refusal:
            pass
        super().__init__(data)
        self.fields["rule"].widget.choices = list(rules.items())

    def scenario(self) -> Scenario | None:
        """None if the form has errors."""
        if not self.is_valid():
            return None
        given = self.cleaned_data
        with refusals_on(self):
            limit, rule = engine.Limit(lower=given["lower"], upper=given["upper"]), engine.parse_rule(given["rule"])
            uncertainty = engine.Uncertainty(given["uncertainty"].amount, given["uncertainty"].form, given["k"])
            engine.acceptance_limits(limit, rule, uncertainty)
            return Scenario(limit, uncertainty, rule, given["result"], self._process(), given["target"])
        return None

    def _process(self) -> Process | None:
        family, mean, sd = (self.cleaned_data[name] for name in ("family", "mean", "sd"))
        if mean is None or sd is None:
            return None
        if family != "normal" and not mean / 10_000 <= sd <= mean * 10:
            raise Refusal(
                _(
                    "This distribution needs a mean above zero, and a standard deviation between a ten-thousandth "
                    "of it and ten times it. Change them, or choose the normal distribution."
                )
            )
        return PROCESSES[family].from_moments(float(mean), float(sd) ** 2)
