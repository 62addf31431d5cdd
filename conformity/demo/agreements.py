"""Five invented clients, their invented permits, and what was agreed with each."""

import datetime as dt
from dataclasses import dataclass

from conformity.catalog import services as catalog
from conformity.catalog.models import Specification
from conformity.clients.models import Client, SamplingPoint
from conformity.clients.services import save_client, save_point
from conformity.contracts import services as contracts
from conformity.contracts.models import Agreement
from conformity.demo import laboratory
from conformity.demo.calendar import Calendar
from conformity.demo.laboratory import Staff
from conformity.demo.methods import FOOD, NOISE, OUTFALL, STACK, WATER


@dataclass(frozen=True)
class Customer:
    code: str
    name: str
    address: str
    contact: str
    language: str
    points: dict[str, list[str]]
    agreement: str
    rule: str = ""  # empty: the specification's rule, else the procedure's default


CUSTOMERS = {
    WATER: Customer(
        *("WATERWORKS", "Exampleton Waterworks", "1 Imaginary Road\n00000 Exampleton", "Wendy Example", "en"),
        {"Treatment works outlet": ["leaving the treatment works"], "Old Town school tap": [], "Hillside well": []},
        *("DEMO-WATER", "non-binary"),
    ),
    STACK: Customer(
        *("HEATING", "Топлана Примерград", "Измишљена 5\n00000 Примерград", "Петар Примеровић", "sr-cyrl"),
        {"Димњак котла 1": []},
        "DEMO-STACK",
    ),
    OUTFALL: Customer(
        *("BREWERY", "Pivara Primerovac", "Nepostojeća 12\n00000 Primerovac", "Jelena Primerac", "sr-latn"),
        {"Ispust 1": []},
        "DEMO-OUTFALL",
    ),
    NOISE: Customer(
        *("TOWN", "Opština Izmišljevo", "Trg primera 1\n00000 Izmišljevo", "Emir Izmišljević", "sr-latn"),
        {"Stambeni blok A": ["zone 3"], "Glavna ulica": ["zone 5"]},
        "DEMO-NOISE",
    ),
    FOOD: Customer(
        *("DAIRY", "Mleczarnia Przykładowo", "ul. Zmyślona 3\n00-000 Przykładowo", "Łucja Zmyślona", "pl"),
        {"Linia twarogu": []},
        *("DEMO-MICRO", "probability"),
    ),
}
STACK_LIMITS = {"nitrogen-oxides": "150", "carbon-monoxide": "100", "sulphur-dioxide": "35"}
OUTFALL_LIMITS = {"cod": "110", "bod5": "25", "suspended-solids": "35", "total-phosphorus": "2.0"}


def agree(staff: Staff, calendar: Calendar) -> dict[str, Agreement]:
    """The agreement in force for each subject."""
    by, agreed = staff.manager, {}
    with calendar.at(days_ago=378, hour=9):
        for subject, customer in CUSTOMERS.items():
            client = _add_client(customer, subject, staff)
            rule = catalog.rule_for(customer.rule, by=by) if customer.rule else None
            line = contracts.LineDraft(subject, _specification(subject, client, staff), rule=rule)
            # The noise survey's agreement is about to run out, for the manager to see.
            valid_to = calendar.today + dt.timedelta(days=20 if subject == NOISE else 700)
            agreed[subject] = contracts.draft_agreement(
                client, [line], by=by, code=customer.agreement, valid_to=valid_to
            )
            contracts.send_agreement(agreed[subject], by=by)
    for place, (subject, agreement) in enumerate(agreed.items()):
        with calendar.at(days_ago=375 - place, hour=10):
            link = contracts.issue_link(agreement, by=by)
        with calendar.at(days_ago=375 - place, hour=13.5):
            token = link.rstrip("/").rpartition("/")[2]
            contracts.answer_by_link(token, name=CUSTOMERS[subject].contact, accepted=True)
        with calendar.at(days_ago=375 - place, hour=14.25):
            contracts.put_in_force(agreement, by=by)
        agreement.refresh_from_db()
    calendar.plan(9, 11, lambda: _offer_groundwater(agreed[OUTFALL].client, staff))
    return agreed


def _add_client(customer: Customer, subject: str, staff: Staff) -> Client:
    client = Client(
        code=customer.code,
        name=customer.name,
        address=customer.address,
        contact=customer.contact,
        email=f"office@{customer.code.lower()}.example",
        language=customer.language,
    )
    save_client(client, by=staff.manager)
    for name, conditions in customer.points.items():
        save_point(SamplingPoint(client=client, name=name, subject=subject, conditions=conditions), by=staff.manager)
    return client


def _specification(subject: str, client: Client, staff: Staff) -> Specification:
    if subject in {WATER, NOISE}:
        return Specification.objects.get(code=laboratory.DRINKING_WATER if subject == WATER else laboratory.NOISE)
    if subject == STACK:
        template = Specification.objects.get(code="uredba-5-2016")
        draft = catalog.copy_specification(
            template, by=staff.manager, code="DEMO-PERMIT-1", title="Дозвола за котао 1 (измишљена)", client=client
        )
        draft.reference_conditions = "273,15 K; 101,3 kPa; суви гас; 3 % O₂"
        rows = [
            {"parameter": slug, "upper": upper, "unit": "mg/Nm3", "reference_oxygen": "3"}
            for slug, upper in STACK_LIMITS.items()
        ]
    elif subject == OUTFALL:
        draft = Specification(code="DEMO-PERMIT-2", title="Vodna dozvola (izmišljena)", subject=subject, client=client)
        rows = [{"parameter": slug, "upper": upper, "unit": "mg/l"} for slug, upper in OUTFALL_LIMITS.items()]
        rows.append({"parameter": "ph", "lower": "6.5", "upper": "9.0", "unit": "pH"})
    else:
        draft = Specification(
            code="DEMO-CHEESE", title="Specyfikacja twarogu (fikcyjna)", subject=subject, client=client
        )
        rows = [
            {"parameter": "aerobic-colony-count", "kind": "count", "upper": "100000", "unit": "CFU/g"},
            {"parameter": "enterobacteriaceae", "kind": "count", "upper": "100", "unit": "CFU/g"},
            {"parameter": "salmonella", "kind": "qualitative", "text": "absent"},
        ]
    return _in_force(draft, rows, staff)


def _in_force(draft: Specification, rows: list[dict[str, str]], staff: Staff) -> Specification:
    catalog.save_specification(draft, rows, by=staff.manager)
    catalog.put_specification_in_force(draft, by=staff.manager, checked_against="Invented for the demo")
    return draft


def _offer_groundwater(client: Client, staff: Staff) -> None:
    """An agreement that the client has not answered yet."""
    draft = Specification(code="DEMO-WELL", title="Voda iz bunara (izmišljeno)", subject="groundwater", client=client)
    limits = _in_force(draft, [{"parameter": "ph", "lower": "6.5", "upper": "8.5", "unit": "pH"}], staff)
    lines = [contracts.LineDraft("groundwater", limits)]
    contracts.send_agreement(
        contracts.draft_agreement(client, lines, by=staff.manager, code="DEMO-WELL"), by=staff.manager
    )
