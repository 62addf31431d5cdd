"""Sets up the demo's staff, catalog and methods, with clients whose agreements began ten years ago.

It runs on release 0.1.0 only, whose services it calls.
"""

import datetime as dt

from benchmarks.results import AGREEMENTS, POINTS, SPECIFICATION
from labcompliance.startup import start_django

RULES = ("non-binary", "guarded-acceptance", "simple")


def set_up() -> None:
    from django.core.management import call_command

    from conformity.catalog.models import Specification
    from conformity.catalog.services import rule_for
    from conformity.clients.models import Client, SamplingPoint
    from conformity.clients.services import save_client, save_point
    from conformity.contracts import services as contracts
    from conformity.demo import laboratory, methods
    from conformity.trail import clock

    call_command("migrate", verbosity=0, interactive=False)
    with clock.stopped_at(clock.now() - dt.timedelta(days=3700)):
        staff = laboratory.open_laboratory()
        methods.add_methods(staff)
        by, specification = staff.manager, Specification.objects.get(code=SPECIFICATION)
        for number, code in enumerate(AGREEMENTS):
            client = save_client(
                Client(code=code, name=f"Example Waterworks {number + 1}", address="Exampleton"), by=by
            )
            for name in POINTS:
                save_point(SamplingPoint(client=client, name=name, subject=methods.WATER), by=by)
            line = contracts.LineDraft(methods.WATER, specification, rule_for(RULES[number % len(RULES)], by=by))
            agreement = contracts.draft_agreement(client, [line], by=by, code=code)
            contracts.send_agreement(agreement, by=by)
            contracts.record_answer(agreement, by=by, name="Ana Example", comment="Fictional")
            contracts.put_in_force(agreement, by=by)


if __name__ == "__main__":
    start_django()
    set_up()
