import json
import math

import pytest
from scipy import integrate, special

from conformity.engine import parse_limit, parse_rule, parse_uncertainty
from conformity.engine.risk import estimate_process, global_risk, guard_band_for, parse_process
from conformity.refusal import Refusal
from labcompliance.cli import main


def risk(lower, upper, u, process, rule="simple"):
    return global_risk(parse_limit(lower, upper), parse_uncertainty(u), parse_rule(rule), parse_process(process))


@pytest.mark.parametrize("u", [2e-6, 0.002, 2, 200])
def test_a_process_centred_on_the_limit_matches_the_closed_form(u):
    """Sheppard's formula for the quadrant of a bivariate normal distribution."""
    found = risk("", "5", str(u), "normal:mean=5,sd=1")
    expected = pytest.approx(math.atan(u / 2) / math.tau, rel=1e-6)
    assert (found.false_accept, found.false_reject) == (expected, expected)


@pytest.mark.parametrize(
    ("process", "quantile"),
    [
        ("normal:mean=1.5,sd=0.4", lambda p: 1.5 + 0.4 * special.ndtri(p)),
        ("lognormal:meanlog=0,sdlog=1.5", lambda p: math.exp(1.5 * special.ndtri(p))),
        ("gamma:shape=0.2,rate=0.3", lambda p: special.gammaincinv(0.2, p) / 0.3),
        ("gamma:shape=40000,rate=20100", lambda p: special.gammaincinv(40000, p) / 20100),
    ],
)
@pytest.mark.parametrize(("u", "end"), [("0.4", 1.6), ("25%", 1.6), ("0.1 log10", 2 / 10**0.1)])
def test_quadrature_over_the_quantiles_agrees(process, quantile, u, end):
    def accepted(p):
        x = quantile(p)
        if "log" in u:
            return special.ndtr(math.log10(end / x) / 0.05) if x > 0 else 1
        return special.ndtr((end - x) / (abs(x) / 8 if "%" in u else 0.2))

    found = risk("", "2", u, process, "guarded-acceptance")
    assert quantile(found.conforming) == pytest.approx(2)
    assert found.false_accept == pytest.approx(integrate.quad(accepted, found.conforming, 1)[0], abs=1e-7)
    assert found.false_reject == pytest.approx(
        found.conforming - integrate.quad(accepted, 0, found.conforming)[0], abs=1e-7
    )


def test_with_no_acceptance_zone_every_conforming_item_is_rejected():
    found = risk("-1", "1", "2", "normal:mean=0,sd=1", "guarded-acceptance")
    assert (found.false_accept, found.false_reject) == (0, pytest.approx(0.682689, abs=1e-6))


@pytest.mark.parametrize("u", ["0.5", "25%"])
@pytest.mark.parametrize(("target", "kind"), [(1e-6, "guarded-acceptance"), (0.02, "guarded-rejection")])
def test_the_guard_band_just_meets_its_target(u, target, kind):
    found = guard_band_for(parse_limit("", "2"), parse_uncertainty(u), parse_process("gamma:shape=4,rate=4"), target)
    assert found.rule.kind == kind
    assert 0.999 * target < risk("", "2", u, "gamma:shape=4,rate=4", str(found.rule)).false_accept <= target


def test_an_estimate_removes_the_measurement_s_variance():
    # The results' variance is 25, of which the measurement explains 9.
    assert str(estimate_process([5, 10, 15], [3, 3, 3])) == "normal:mean=10,sd=4"
    assert str(estimate_process([5, 10, 15], [3], "gamma")) == "gamma:shape=6.25,rate=0.625"
    lognormal = estimate_process([5, 10, 15], [3], "lognormal")
    assert integrate.quad(lambda x: x * x * lognormal.density(x), 0, 200)[0] == pytest.approx(116)


@pytest.mark.parametrize("arguments", [([1, 2], []), ([1, 2, 3], [1]), ([-1, -2, -9], [], "gamma")])
def test_an_estimate_with_nothing_to_rest_on_is_refused(arguments):
    with pytest.raises(Refusal):
        estimate_process(*arguments)


COMMAND = ["risk", "--upper", "2", "--uncertainty", "0.5", "--process", "gamma:shape=4,rate=4"]


def test_the_command_reproduces_the_ball_bearings_of_jcgm_106(capsys):
    assert main([*COMMAND, "--target-false-accept", "0.001", "--format", "json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (round(float(answer["acceptance_upper"]), 1), round(answer["false_reject"], 3)) == (1.7, 0.075)
    assert answer["acceptance_lower"] is None


def test_the_command_prints_a_table_and_takes_a_negative_limit(capsys):
    assert main([*COMMAND, "--lower", "-1,5", "--rule", "guarded-acceptance"]) == 0
    assert [line.split()[-1] for line in capsys.readouterr().out.splitlines()[1:3]] == ["-1.0", "1.5"]


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (["--lower", "3"], "No value lies between"),
        (["--upper", ""], "no limit"),
        (["--uncertainty", "-"], "not a number"),
        (["--k", "0"], "--k"),
        (["--process", "normal:mean=1"], "--process"),
        (["--process", "normal:mean=1,sd=0"], "sd"),
        (["--target-false-accept", "5"], "below 1"),
        (["--target-false-accept", "0.5"], "lower target"),
        (["--rule", "simple:max-u=10%"], "too large"),
        (["--rule", "rss", "--upper", "-2"], "does not suit"),
    ],
)
def test_the_command_refuses_with_a_cause(capsys, more, words):
    assert main([*COMMAND, *more]) == 2
    output = capsys.readouterr()
    assert (output.out, words in output.err) == ("", True)
