"""The demo's laboratory, its people, its procedure and the acts that it works to."""

from dataclasses import dataclass
from zoneinfo import ZoneInfo

from django.contrib.auth.hashers import make_password

from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Role
from conformity.catalog import services as catalog
from conformity.catalog.models import Procedure, Specification

ZONE = ZoneInfo("Europe/Belgrade")
PASSWORD = "demo"
STAFF = {
    "manager": ("Milica Primerić", "Quality manager", [Role.QUALITY_MANAGER, Role.ADMINISTRATOR]),
    "reviewer": ("Rafał Przykładowy", "Technical manager", [Role.REVIEWER]),
    "analyst": ("Amra Ogledić", "Chemist", [Role.ANALYST]),
    "auditor": ("Alex Example", "Internal auditor", [Role.AUDITOR]),
}
DRINKING_WATER = "eu-drinking-water-2020-2184"
NOISE = "rs-environmental-noise-75-2010"


@dataclass(frozen=True)
class Staff:
    manager: User
    reviewer: User
    analyst: User
    auditor: User


def open_laboratory() -> Staff:
    Laboratory.objects.create(
        pk=1,
        name="Demo Testing Laboratory",
        address="17 Fictional Street\n00000 Exampleton",
        email="office@laboratory.example",
        accreditation_body="Fictional Accreditation Board",
        accreditation_number="DEMO-000",
        time_zone=ZONE.key,
        is_demo=True,
    )
    password = make_password(PASSWORD)
    users = {
        username: User.objects.create(
            username=username,
            name=name,
            job_title=job_title,
            email=f"{username}@laboratory.example",
            roles=[role.value for role in roles],
            is_signatory=Role.REVIEWER in roles,
            password=password,
        )
        for username, (name, job_title, roles) in STAFF.items()
    }
    staff = Staff(**users)
    catalog.load_library()
    procedure = Procedure.objects.get()
    catalog.prepare_procedure(procedure, by=staff.manager)
    catalog.review_procedure(procedure, by=staff.reviewer)
    catalog.approve_procedure(procedure, by=staff.manager)
    for specification in Specification.objects.filter(code__in=[DRINKING_WATER, NOISE]):
        catalog.put_specification_in_force(
            specification, by=staff.manager, checked_against="Demo only: not compared with the gazette"
        )
    return staff
