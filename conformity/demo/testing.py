"""The year's orders, from receipt to review. The latest are left at each stage, for the demo's users to finish."""

from dataclasses import dataclass, field

from conformity.clients.models import Client
from conformity.contracts.models import Agreement
from conformity.contracts.services import register_order
from conformity.demo.calendar import Calendar
from conformity.demo.laboratory import Staff
from conformity.demo.measurements import Visit, visits
from conformity.demo.methods import FOOD, NOISE, OUTFALL, PANELS, STACK, WATER
from conformity.samples import services
from conformity.samples.models import Result, Sample
from conformity.trail import clock

ITEMS = {
    WATER: ("Drinking water, 1 l", "Grab sample"),
    STACK: ("Отпадни гас из котла на природни гас", "Три узастопна мерења по 30 минута"),
    OUTFALL: ("Otpadna voda, 2 l", "Dvočasovni kompozitni uzorak"),
    NOISE: ("Buka na otvorenom prostoru", "Merenje u trajanju od 15 minuta"),
    FOOD: ("Twaróg, 250 g", "Próbka z opakowania jednostkowego"),
}
SAMPLING_HOUR = 8.5


@dataclass
class Commission:
    """One visit's order on its way through the laboratory."""

    visit: Visit
    agreement: Agreement
    staff: Staff
    calendar: Calendar
    samples: list[Sample] = field(default_factory=list)

    def register(self) -> None:
        subject, client, by = self.visit.subject, self.agreement.client, self.staff.analyst
        order = register_order(client, by=by, statement_requested=True, reference=f"PO-{1000 - self.visit.days_ago}")
        particulars = [
            services.Particulars(
                subject=subject,
                point=point,
                description=ITEMS[subject][0],
                requested=PANELS[subject][1],
                sampled_at=self.calendar.moment(self.visit.days_ago, SAMPLING_HOUR),
                sampled_by=by.name,
                sampled_by_laboratory=True,
                sampling_method=ITEMS[subject][1],
                received_at=clock.now(),
                due_on=self.calendar.moment(self.visit.days_ago - 7, 0).date(),
            )
            for point in client.points.order_by("pk")
        ]
        self.samples = services.register_samples(order, particulars, by=by)
        if subject in {STACK, NOISE}:
            services.start_testing(self.samples, by=by)

    def enter(self) -> None:
        began = self.calendar.moment(self.visit.days_ago, SAMPLING_HOUR)
        entries = [
            services.ResultInput(
                sample,
                typed.parameter,
                typed.text,
                measured_at=None if typed.measured_after is None else began + typed.measured_after,
            ).changed(**typed.details)
            for sample, results in zip(self.samples, self.visit.points, strict=True)
            for typed in results
        ]
        services.record_results(entries, by=self.staff.analyst)

    def correct_iron(self, text: str) -> None:
        result = Result.objects.current().get(sample=self.samples[0], parameter__slug="iron")
        services.correct_result(
            result, by=self.staff.analyst, reason="Misread from the instrument's printout", text=text
        )

    def submit(self) -> None:
        services.submit_results(self.samples, by=self.staff.analyst)

    def review(self) -> None:
        services.review_results(self.samples, by=self.staff.reviewer)


def plan_year(staff: Staff, agreed: dict[str, Agreement], calendar: Calendar) -> list[Commission]:
    commissions = [Commission(visit, agreed[visit.subject], staff, calendar) for visit in visits()]
    for each in commissions:
        day = each.visit.days_ago
        # What is measured on site is registered before the measuring begins.
        calendar.plan(day, SAMPLING_HOUR if each.visit.subject in {STACK, NOISE} else 11, each.register)
        calendar.plan(day - 2, 10.25, each.enter)
        calendar.plan(day - 3, 9, each.submit)
        calendar.plan(day - 4, 13.75, each.review)
    slipped = commissions[4]
    calendar.plan(slipped.visit.days_ago - 2, 14, lambda: slipped.correct_iron("48"))
    calendar.plan(6, 9, lambda: _measure_only(agreed[WATER].client, staff))
    calendar.plan(5, 9, lambda: _leave_incomplete(agreed[WATER].client, staff))
    calendar.plan(1, 12, lambda: _register(agreed[OUTFALL].client, staff, "groundwater", "Voda iz bunara", ["ph"]))
    return commissions


def _register(
    client: Client, staff: Staff, subject: str, description: str, requested: list[str], statement: bool = True
) -> Sample:
    order = register_order(client, by=staff.analyst, statement_requested=statement)
    particulars = services.Particulars(subject=subject, description=description, requested=requested)
    return services.register_samples(order, [particulars], by=staff.analyst)[0]


def _measure_only(client: Client, staff: Staff) -> None:
    sample = _register(client, staff, WATER, "Filter trial, no statement requested", ["iron"], statement=False)
    services.record_results([services.ResultInput(sample, "iron", "310")], by=staff.analyst)


def _leave_incomplete(client: Client, staff: Staff) -> None:
    sample = _register(client, staff, WATER, "Kitchen tap, after a complaint", ["lead", "cadmium", "turbidity"])
    entries = [
        services.ResultInput(sample, "lead", "3.4"),
        services.ResultInput(sample, "turbidity", "0.4", unit="NTU"),
    ]
    services.record_results(entries, by=staff.analyst)
