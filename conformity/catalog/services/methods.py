import datetime as dt
from collections.abc import Iterable, Mapping
from decimal import Decimal

from django.utils.translation import gettext as _

from conformity import engine
from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Can, may, require
from conformity.catalog import actions, selectors
from conformity.catalog.models import Authorisation, Method, MethodParameter
from conformity.catalog.ranges import read_ranges, write_ranges
from conformity.catalog.services.parameters import find_parameter, parameter_ids
from conformity.catalog.services.versions import bring_into_force, require_draft, reread, save_draft
from conformity.library import SUBJECTS
from conformity.pages.validation import label_of, require_reason, validate
from conformity.refusal import Refusal, at
from conformity.trail import clock, steps


def save_method(method: Method, parameters: Iterable[Mapping[str, object]] | None = None, *, by: User) -> Method:
    """Save a draft. Rows with the fields of ``MethodParameter`` take the place of those that it has."""
    require(by, Can.KEEP_CATALOG)
    for subject in set(method.subjects) - SUBJECTS.keys():
        raise Refusal(_("There is no subject “%(subject)s”.") % {"subject": subject})
    with steps.step(actions.DRAFT_SAVED, by=by):
        save_draft(method)
        if parameters is not None:
            _replace_parameters(method, parameters)
    return method


def _replace_parameters(method: Method, rows: Iterable[Mapping[str, object]]) -> None:
    catalog, ids = selectors.engine_catalog(), parameter_ids()
    stored = dict(method.parameters.values_list("parameter_id", "pk"))
    wanted: dict[int, MethodParameter] = {}
    for row in rows:
        with at(row["parameter"]):
            parameter = ids[find_parameter(row["parameter"], catalog)]
            if parameter in wanted:
                raise Refusal(_("The method lists this parameter twice. Keep one row."))
            fields = {name: value for name, value in row.items() if name != "parameter"}
            wanted[parameter] = MethodParameter(
                pk=stored.get(parameter), method=method, parameter_id=parameter, **fields
            )
            check_performance(wanted[parameter])
    method.parameters.exclude(parameter__in=wanted).delete()
    for each in wanted.values():
        if each.pk:
            each.save()
    MethodParameter.objects.bulk_create(each for each in wanted.values() if not each.pk)


def check_performance(row: MethodParameter) -> None:
    """Read the row's figures, and leave them written with a decimal point."""
    row.k = row.k or "2"
    for name in ("detection_limit", "reporting_limit", "counting_limit", "k", "dof"):
        if text := getattr(row, name).strip():
            with at(label_of(row, name)):
                if (number := engine.parse_number(text)) <= 0:
                    raise Refusal(_("This must be above zero."))
            text = engine.plain(number)
        setattr(row, name, text)
    with at(label_of(row, "uncertainty")):
        row.uncertainty = write_ranges(read_ranges(row.uncertainty, row.k, row.dof))
    bounds = [Decimal(text) for text in (row.detection_limit, row.reporting_limit, row.counting_limit) if text]
    if bounds != sorted(bounds):
        raise Refusal(_("The detection, reporting and upper counting limits must rise in that order. Check them."))
    validate(row, "id", "method", "parameter")


def put_method_in_force(draft: Method, *, by: User) -> None:
    require(by, Can.KEEP_CATALOG)
    with steps.step(actions.METHOD_IN_FORCE, by=by):
        require_draft(draft)
        reread(draft)
        if not draft.parameters.exists():
            raise Refusal(_("The method has no parameters yet. Add at least one."))
        bring_into_force(draft, by)


def authorise(
    analysts: Iterable[User], codes: Iterable[str], *, by: User, valid_to: dt.date | None = None
) -> list[Authorisation]:
    """Authorise each analyst for each method. One who is authorised already only gets the new last day."""
    require(by, Can.KEEP_CATALOG)
    codes, granted = list(codes), []
    if valid_to and valid_to < Laboratory.get().today():
        raise Refusal(_("The last day has already passed. Give a later one, or none."))
    with steps.step(actions.AUTHORISED, by=by):
        for code in set(codes) - set(Method.objects.values_list("code", flat=True)):
            raise Refusal(_("There is no method with the code %(code)s.") % {"code": code})
        for analyst in analysts:
            if not may(analyst, Can.ENTER_RESULTS):
                raise Refusal(
                    _("%(name)s is not an active analyst. Ask the administrator to give them that role.")
                    % {"name": analyst}
                )
            for code in codes:
                held = {"user": analyst, "method_code": code, "withdrawn_at": None}
                authorisation = Authorisation.objects.filter(**held).first() or Authorisation(**held)
                if not authorisation.pk or authorisation.valid_to != valid_to:
                    authorisation.valid_to = valid_to
                    authorisation.granted_by, authorisation.granted_at = by, clock.now()
                    authorisation.save()
                granted.append(authorisation)
    return granted


def withdraw_authorisation(authorisation: Authorisation, *, by: User, reason: str) -> None:
    require(by, Can.KEEP_CATALOG)
    require_reason(reason)
    with steps.step(actions.AUTHORISATION_WITHDRAWN, by=by, reason=reason):
        authorisation.refresh_from_db()
        if authorisation.withdrawn_at:
            raise Refusal(_("This authorisation has already been withdrawn."))
        authorisation.withdrawn_at = clock.now()
        authorisation.save()
