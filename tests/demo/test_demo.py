from conformity.accounts.models import User
from conformity.audits.reconsidering import reconsiderations
from conformity.audits.verification.database import check_database
from conformity.contracts.models import Agreement
from conformity.demo import build
from conformity.samples.models import Evaluation, Result, Sample
from conformity.trail.models import Entry


def test_the_demo_shows_every_verdict_and_case_and_its_records_hold(db, settings):
    settings.PUBLIC_URL = "http://127.0.0.1:8000"
    build()

    assert {user.username for user in User.objects.all() if user.check_password("demo")} == {
        *("manager", "reviewer", "analyst", "auditor")
    }
    water = Agreement.objects.get(code="DEMO-WATER", state="in-force").lines.get()
    assert (water.specification.code, water.rule.text, water.parameters) == (
        "eu-drinking-water-2020-2184",
        "non-binary",
        [],
    )

    verdicts = {"pass", "conditional-pass", "conditional-fail", "fail"}
    assert set(Evaluation.objects.current().values_list("verdict", flat=True)) == verdicts | {"not-evaluated"}
    assert set(Evaluation.objects.current().values_list("case", flat=True)) == {1, 2, 3, 4, None}
    assert set(Sample.objects.values_list("verdict", flat=True)) == verdicts | {"incomplete", ""}
    # The highest NOx is 171 at 4.3 % oxygen: 171 × 18 / 16.7 = 184.3, and less 8 % that is still above 150.
    assert Sample.objects.filter(order__client__code="HEATING", verdict="fail").count() == 1
    assert Result.objects.filter(source__isnull=False).count() == 5

    # 49.3 ± 2.4 dB is above the 45 dB of zone 3 at night, and 39.6 ± 2.4 dB is below.
    assert [(each.verdict, each.is_open) for each in reconsiderations()] == [("pass", False), ("fail", True)]
    findings = check_database()
    assert (findings.faults, len(findings.disagreements)) == ([], 2)

    times = list(Entry.objects.order_by("number").values_list("at", flat=True))
    assert times == sorted(times) and (times[-1] - times[0]).days > 365
