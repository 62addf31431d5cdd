"""Short ways to state a case."""

from decimal import Decimal

from conformity.engine import Limit, Measurement, judge, parse_limit, parse_rule, parse_uncertainty, parse_value


def measured(parameter, result, u="", unit="mg/l", k="", dof="", **more):
    return Measurement(parameter, parse_value(result), unit, parse_uncertainty(u, k, dof), **more)


def judged(result, u="", rule="simple", lower="", upper="10", unit="mg/l", limit_unit=None, **more):
    limit = parse_limit(lower, upper, unit if limit_unit is None else limit_unit)
    return judge(measured("x", result, u, unit, **more), limit, parse_rule(rule))


def at_most(parameter, upper, unit="mg/l", **more):
    return Limit(parameter, upper=Decimal(upper), unit=unit, **more)


def outcome(judgement):
    return judgement.reason or judgement.verdict
