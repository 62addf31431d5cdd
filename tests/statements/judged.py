"""Results written as a chemist would, judged by the real engine."""

from conformity import engine, library


def measured(parameter, result, unit="", uncertainty="", k="", dof="", **fields):
    value = engine.parse_value(result)
    return engine.Measurement(parameter, value, unit, engine.parse_uncertainty(uncertainty, k, dof), **fields)


def judged(result, uncertainty="", upper="10", rule="simple", *, lower="", unit="", k="", dof=""):
    measurement = measured("x", result, unit, uncertainty, k, dof)
    return engine.judge(measurement, engine.parse_limit(lower, upper, unit), engine.parse_rule(rule))


def sample(*measurements, specification="eu-drinking-water-2020-2184", rule="simple", **options):
    if isinstance(specification, str):
        specification = library.shipped_specification(specification)
    rule = engine.parse_rule(rule) if rule else None
    catalog = library.shipped_catalog()
    return engine.judge_sample(measurements, specification, catalog=catalog, rule=rule, **options).judgements


def permit():
    row = {"parameter": "NOx", "upper": "200", "unit": "mg/Nm3", "reference_oxygen": "3"}
    return engine.Specification("permit", (library.limit_from_row(row),), (), engine.parse_rule("uredba-5-2016"))


def spaced(text):
    return str(text).replace("\u00a0", " ")
