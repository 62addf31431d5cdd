"""The engine against suncal, on the same cases and in one process."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice, pairwise
from typing import Any

from benchmarks import figures, results
from benchmarks.figures import Figure
from benchmarks.measuring import reply, run
from benchmarks.options import Options

#: The process, its counterpart in SciPy, the limits, the standard uncertainty and the guard band in units of U.
#: The first two are the examples of JCGM 106, 9.5.3 and 9.5.4.
PROCESSES = [
    ("normal:mean=1500,sd=0.12", ("norm", 1500, 0.12), 1499.8, 1500.2, 0.04, 0.25),
    ("gamma:shape=4,rate=4", ("gamma", 4, 0, 0.25), None, 2, 0.25, 0.65),
    ("normal:mean=7.5,sd=0.6", ("norm", 7.5, 0.6), 6.5, 9.5, 0.05, 0),
    ("normal:mean=42,sd=6", ("norm", 42, 6), None, 50, 2.5, 1),
    ("lognormal:meanlog=1.5,sdlog=0.6", ("lognorm", 0.6, 0, math.exp(1.5)), None, 10, 0.75, 0),
    ("lognormal:meanlog=4.2,sdlog=0.4", ("lognorm", 0.4, 0, math.exp(4.2)), None, 125, 7.5, 0.83),
]


def specific(options: Options) -> Iterator[Figure]:
    found = run("-m", __name__, "specific", options.size(500)).reply
    for work, baseline, least in (
        ("Verdict with Pc and risk", found["suncal"], 30),
        ("The same, if suncal's distributions are made beforehand", found["prepared"], None),
    ):
        rates, ratio = (f"{1 / each:,.0f} a second" for each in (found["ours"], baseline)), baseline / found["ours"]
        yield Figure(work, *rates, f"{ratio:.0f}", *((f"≥ {least}", ratio >= least) if least else ()))
    yield _agreement("Pc: largest difference from suncal", found["difference"])


def global_(options: Options) -> Iterator[Figure]:
    found = run("-m", __name__, "global").reply
    ours, suncal = max(found["times"], key=lambda pair: pair[0] / pair[1])
    yield figures.time_ratio(f"Global risks, the worst of {len(PROCESSES)} processes", ours, suncal, 1)
    yield _agreement("Global risks: largest difference from adaptive quadrature", found["difference"])


def _agreement(work: str, difference: float) -> Figure:
    return Figure(work, f"{difference:.0e}", target="≤ 1e-06", holds=difference <= 1e-6)


def _timed(work: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    began = time.process_time()
    outcome = work(*arguments)
    return time.process_time() - began, outcome


def _measure_specific(size: int) -> dict[str, float]:
    """Both start from numbers already read. Each round has results of its own, so none is answered from a cache."""
    from scipy import stats
    from suncal.risk import specific_risk

    from conformity import engine

    rule = engine.parse_rule("non-binary")
    measured = (row for row in results.rows() if row.uncertainty)

    def ours(cases: list[Any]) -> list[Any]:
        return [engine.judge(engine.Measurement(*given), limit, rule) for given, limit in cases]

    def our_case(row: results.Row) -> Any:
        given = row.parameter, engine.parse_value(row.result), row.unit, engine.parse_uncertainty(row.uncertainty)
        return given, limits(row.lower, row.upper, row.unit)

    def their_case(row: results.Row) -> tuple[float, ...]:
        value, expanded = float(row.result), float(row.uncertainty.rstrip("%"))
        expanded *= value / 100 if row.uncertainty.endswith("%") else 1
        return value, expanded / 2, float(row.lower or "-inf"), float(row.upper)

    def one_round() -> tuple[float, ...]:
        rows = list(islice(measured, size))
        our_time, judged = _timed(ours, list(map(our_case, rows)))
        making, cases = _timed(lambda: [(stats.norm(y, u), *bounds) for y, u, *bounds in map(their_case, rows)])
        their_time, risks = _timed(lambda: [specific_risk(*each) for each in cases])
        pairs = zip(judged, risks, strict=True)
        difference = max(abs(1 - risk.total - own.probability_of_conformity) for own, risk in pairs)
        return our_time / size, (making + their_time) / size, their_time / size, difference

    limits = cache(engine.parse_limit)
    *times, differences = zip(*(one_round() for _ in range(5)), strict=True)
    return dict(zip(("ours", "suncal", "prepared"), map(min, times), strict=True)) | {"difference": max(differences)}


def _measure_global() -> dict[str, Any]:
    from scipy import stats
    from suncal.risk import PFA, PFR

    from conformity import engine
    from conformity.engine.risk import global_risk, parse_process

    def theirs(*case: Any) -> tuple[float, float]:
        return PFA(*case), PFR(*case)

    times, differences = [], []
    for text, (family, *shape), lower, upper, standard, r in PROCESSES:
        process, band = getattr(stats, family)(*shape), 2 * standard * r
        limit = engine.parse_limit(str(lower or ""), str(upper), "")
        rule = engine.parse_rule(f"guarded-acceptance:r={r}" if r else "simple")
        own = (limit, engine.parse_uncertainty(str(2 * standard)), rule, parse_process(text))
        case = (process, stats.norm(0, standard), lower or -math.inf, upper, band, band)
        our_time, risk = min((_timed(global_risk, *own) for _ in range(9)), key=lambda timed: timed[0])
        times.append((our_time, min(_timed(theirs, *case)[0] for _ in range(9))))
        false_accept, false_reject = _by_quadrature(*case[:5])
        differences += [abs(risk.false_accept - false_accept), abs(risk.false_reject - false_reject)]
    return {"times": times, "difference": max(differences)}


def _by_quadrature(process: Any, error: Any, lower: float, upper: float, band: float) -> tuple[float, float]:
    """JCGM 106, equations 19 and 20, with none of the engine's code."""
    from scipy.integrate import quad

    def accepted(x: float) -> float:
        return process.pdf(x) * (error.cdf(upper - band - x) - error.cdf(lower + band - x))

    first, last = process.ppf([1e-13, 1 - 1e-13])
    cuts = sorted({first, last, *(each for each in (lower, upper, process.median()) if first < each < last)})
    pieces = [(lower <= (a + b) / 2 <= upper, quad(accepted, a, b, epsabs=1e-12)[0]) for a, b in pairwise(cuts)]
    rightly = sum(chance for conforms, chance in pieces if conforms)
    wrongly = sum(chance for conforms, chance in pieces if not conforms)
    return wrongly, process.cdf(upper) - process.cdf(lower) - rightly


if __name__ == "__main__":
    reply(_measure_specific(int(sys.argv[2])) if sys.argv[1] == "specific" else _measure_global())
