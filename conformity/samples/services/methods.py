"""Which method an analyst uses, and what it says of a result."""

from dataclasses import replace
from decimal import Decimal
from functools import cache, cached_property

from django.utils.translation import gettext as _

from conformity import engine
from conformity.accounts.models import User
from conformity.catalog import selectors as catalog
from conformity.catalog.models import MethodParameter
from conformity.engine.numbers import quotient
from conformity.refusal import NotAllowed, Refusal
from conformity.samples.services.text import checked


class Methods:
    """The methods in force, and which of them one analyst may use (ISO/IEC 17025, 6.2.6)."""

    def __init__(self, analyst: User) -> None:
        self._analyst = analyst
        self._by_subject: dict[str, dict[str, list[MethodParameter]]] = {}
        self.figures = cache(self._figures)

    @cached_property
    def authorised(self) -> set[str]:
        return catalog.authorised_codes(self._analyst)

    def offered(self, slug: str, subject: str) -> list[MethodParameter]:
        if subject not in self._by_subject:
            self._by_subject[subject] = catalog.methods_for(subject=subject)
        return self._by_subject[subject].get(slug, [])

    def choose(self, slug: str, subject: str, wanted: str | MethodParameter | None = None) -> MethodParameter | None:
        """None where the laboratory has no method for the parameter; such a result is not accredited."""
        offered = [wanted] if isinstance(wanted, MethodParameter) else self.offered(slug, subject)
        if wanted and isinstance(wanted, str):
            offered = [each for each in offered if each.method.code == wanted]
            if not offered:
                raise Refusal(
                    _("No method %(method)s is in force for this parameter and subject. Choose another.")
                    % {"method": wanted[:80]}
                )
        for each in offered:
            if each.method.code in self.authorised:
                return each
        if offered:
            raise NotAllowed(
                _("You are not authorised for the method %(method)s. Ask the quality manager, or a colleague who is.")
                % {"method": ", ".join(each.method.code for each in offered)}
            )
        return None

    def _figures(self, slug: str, subject: str, wanted: str | MethodParameter | None, unit: str | None) -> "Figures":
        return Figures(self.choose(slug, subject, wanted), unit)


class Figures:
    """A method's limits and uncertainty in the unit of a result. There are none if the units do not convert."""

    def __init__(self, method: MethodParameter | None, unit: str | None) -> None:
        """With no unit given, the result is in the method's."""
        self.method = method
        self.unit = checked(unit, 60) if unit is not None else method.unit if method else ""
        self.reporting_limit: Decimal | None = None
        self.counting_limit: Decimal | None = None
        self._ranges: tuple[engine.UncertaintyRange, ...] = ()
        self._conversion = None
        if method is None:
            return
        if method.unit != self.unit:
            self._conversion = engine.unit_conversion(self.unit, method.unit)
            if self._conversion is None:
                return
        self.reporting_limit, self.counting_limit = map(self._back, (method.reporting_bound, method.counting_bound))
        self._ranges = method.ranges

    def _back(self, number: Decimal | None) -> Decimal | None:
        if number is None or (step := self._conversion) is None:
            return number
        return quotient(number * step.denominator - step.offset, step.numerator)

    def uncertainty_at(self, number: Decimal | None) -> engine.Uncertainty | None:
        if number is None:
            return None
        if (step := self._conversion) is None:
            return engine.uncertainty_for(self._ranges, number)
        found = engine.uncertainty_for(self._ranges, converted(number, step))
        if found is None or found.form is not engine.UncertaintyForm.ABSOLUTE:
            return found
        return replace(found, amount=quotient(found.amount * step.denominator, step.numerator))


def converted(number: Decimal, step: engine.Conversion) -> Decimal:
    return quotient(number * step.numerator + step.offset, step.denominator)
