"""How the true values are distributed."""

import math
import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, fields
from decimal import Decimal
from typing import ClassVar, Self

from conformity.engine.numbers import parse_number
from conformity.language import gettext as _
from conformity.refusal import Refusal

_STEPS = (-38.0, -16.0, -8.0, -4.0, 0.0, 4.0, 8.0, 16.0, 38.0)
_FEWEST_RESULTS = 3


def _exp(power: float) -> float:
    return math.exp(min(power, 600.0))


def _bell(z: float) -> float:
    return math.exp(-0.5 * z * z) / math.sqrt(math.tau)


@dataclass(frozen=True, slots=True)
class Process:
    """Integrals run along an axis t on which the density is smooth and bounded."""

    family: ClassVar[str]
    positive: ClassVar[tuple[str, ...]]

    def __post_init__(self) -> None:
        for name in self.positive:
            if not getattr(self, name) > 0:
                raise Refusal(_("The process's %(name)s must be above zero. Check it.") % {"name": name})

    def __str__(self) -> str:
        return f"{self.family}:" + ",".join(f"{each.name}={getattr(self, each.name):.12g}" for each in fields(self))

    @classmethod
    def from_moments(cls, mean: float, variance: float) -> Self:
        raise NotImplementedError

    def density(self, x: float) -> float:
        raise NotImplementedError

    def value_at(self, t: float) -> float:
        raise NotImplementedError

    def place_of(self, x: float) -> float:
        raise NotImplementedError

    def weight(self, t: float) -> float:
        return _bell(t)

    def landmarks(self) -> Sequence[float]:
        """Rising points of the axis, the first and last beyond all that counts."""
        return _STEPS


@dataclass(frozen=True, slots=True)
class Normal(Process):
    family = "normal"
    positive = ("sd",)
    mean: float
    sd: float

    @classmethod
    def from_moments(cls, mean: float, variance: float) -> Self:
        return cls(mean, math.sqrt(variance))

    def density(self, x: float) -> float:
        return _bell(self.place_of(x)) / self.sd

    def value_at(self, t: float) -> float:
        return self.mean + self.sd * t

    def place_of(self, x: float) -> float:
        return (x - self.mean) / self.sd


@dataclass(frozen=True, slots=True)
class Lognormal(Process):
    family = "lognormal"
    positive = ("sdlog",)
    meanlog: float
    sdlog: float

    @classmethod
    def from_moments(cls, mean: float, variance: float) -> Self:
        spread = math.log1p(variance / mean**2)
        return cls(math.log(mean) - spread / 2, math.sqrt(spread))

    def density(self, x: float) -> float:
        return _bell(self.place_of(x)) / (self.sdlog * x) if x > 0 else 0.0

    def value_at(self, t: float) -> float:
        return _exp(self.meanlog + self.sdlog * t)

    def place_of(self, x: float) -> float:
        return (math.log(x) - self.meanlog) / self.sdlog if x > 0 else -math.inf


@dataclass(frozen=True, slots=True)
class Gamma(Process):
    """Its axis is the logarithm of the value over the mean, which tames the pole that a shape below 1 has at zero."""

    family = "gamma"
    positive = ("shape", "rate")
    shape: float
    rate: float

    @classmethod
    def from_moments(cls, mean: float, variance: float) -> Self:
        return cls(mean**2 / variance, mean / variance)

    def density(self, x: float) -> float:
        return self.weight(self.place_of(x)) / x if x > 0 else 0.0

    def value_at(self, t: float) -> float:
        return _exp(t) * self.shape / self.rate

    def place_of(self, x: float) -> float:
        return math.log(x) + math.log(self.rate / self.shape) if x > 0 else -math.inf

    def weight(self, t: float) -> float:
        shape = self.shape
        # For a large shape the exact form cancels its own digits; Stirling's series does not.
        peak = (
            shape * (math.log(shape) - 1) - math.lgamma(shape)
            if shape < 1e4
            else 0.5 * math.log(shape / math.tau) - 1 / (12 * shape)
        )
        return math.exp(peak + shape * (t - math.expm1(min(t, 600.0))))

    def landmarks(self) -> Sequence[float]:
        spread = 1 / math.sqrt(self.shape)
        above = [math.log1p(step * spread + (step * spread) ** 2 / 2) for step in _STEPS if step > 0]
        below = [step * spread - (step * spread) ** 2 / 2 for step in _STEPS if step < 0]
        return sorted({*below, *(each for each in (-30.0, -10.0, -3.0) if each > below[0]), 0.0, *above})


PROCESSES: dict[str, type[Process]] = {each.family: each for each in (Normal, Lognormal, Gamma)}


def parse_process(text: str) -> Process:
    """Read `normal:mean=M,sd=S`, `lognormal:meanlog=M,sdlog=S` or `gamma:shape=A,rate=B`."""
    family, _colon, rest = text.lower().partition(":")
    process = PROCESSES.get(family.strip())
    pairs = [[each.strip() for each in part.partition("=")] for part in re.split(r",(?![0-9])", rest)]
    if process is None or sorted(name for name, *_rest in pairs) != sorted(each.name for each in fields(process)):
        raise _unknown_process(text)
    return process(**{name: float(parse_number(number)) for name, _sign, number in pairs})


def _unknown_process(text: str) -> Refusal:
    forms = "; ".join(
        f"{family}:" + ",".join(f"{each.name}=…" for each in fields(process)) for family, process in PROCESSES.items()
    )
    return Refusal(_("“%(text)s” is not a process. Write one of: %(forms)s.") % {"text": text[:80], "forms": forms})


def estimate_process(
    values: Sequence[float | Decimal], standard_uncertainties: Sequence[float | Decimal], family: str = "normal"
) -> Process:
    """The process with the results' mean, and their variance less the measurement's own."""
    if family not in PROCESSES:
        raise _unknown_process(family)
    if len(values) < _FEWEST_RESULTS:
        raise Refusal(_("There are too few results to estimate the process. Type in its distribution instead."))
    results = [float(each) for each in values]
    noise = statistics.fmean([float(each) ** 2 for each in standard_uncertainties] or [0.0])
    mean, variance = statistics.fmean(results), statistics.variance(results) - noise
    if variance <= 0:
        raise Refusal(_("The results vary no more than their uncertainty explains. Type in the distribution instead."))
    if family != "normal" and mean <= 0:
        raise Refusal(_("The results' mean is not above zero. Choose the normal distribution."))
    return PROCESSES[family].from_moments(mean, variance)
