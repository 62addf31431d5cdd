import datetime as dt
from collections.abc import Iterable, Mapping
from itertools import combinations

from django.utils.translation import gettext as _

from conformity import engine, library
from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.catalog import actions, selectors
from conformity.catalog.models import Limit, Specification
from conformity.catalog.models.parameters import lines
from conformity.catalog.services.parameters import add_named, find_parameter, parameter_ids
from conformity.catalog.services.rules import rule_for
from conformity.catalog.services.versions import bring_into_force, duplicate, require_draft, reread, save_draft
from conformity.pages.validation import validate
from conformity.refusal import Refusal, at
from conformity.trail import steps
from conformity.trail.files import store_file
from conformity.trail.records import Record

Row = Mapping[str, object]


def save_specification(specification: Specification, limits: Iterable[Row] | None = None, *, by: User) -> Specification:
    """Save a draft. Rows with the columns of a specification's table take the place of its limits."""
    require(by, Can.KEEP_CATALOG)
    with steps.step(actions.DRAFT_SAVED, by=by):
        _check_rules(specification)
        _check_owner(specification)
        save_draft(specification)
        if limits is not None:
            _replace_limits(specification, limits, None)
    return specification


def save_limit(specification: Specification, row: Row, *, by: User, replacing: Limit | None = None) -> Limit:
    require(by, Can.KEEP_CATALOG)
    with steps.step(actions.DRAFT_SAVED, by=by) as step:
        require_draft(specification)
        step.mention(specification)
        limit = _read_limit(specification, row, selectors.engine_catalog(), parameter_ids(), None)
        limit.pk = replacing.pk if replacing else None
        limit.save()
    return limit


def remove_limit(limit: Limit, *, by: User) -> None:
    require(by, Can.KEEP_CATALOG)
    with steps.step(actions.DRAFT_SAVED, by=by) as step:
        step.mention(limit.specification)
        limit.delete()


def copy_specification(source: Specification, /, *, by: User, code: str, title: str, **fields: object) -> Specification:
    """A first draft under a new code. A copy of a client's own specification stays that client's unless told."""
    require(by, Can.KEEP_CATALOG)
    with steps.step(actions.SPECIFICATION_COPIED, by=by, source=f"{source.code} v{source.version}"):
        reread(source)
        if source.is_template:
            if not fields.get("client"):
                raise Refusal(_("A permit belongs to one client. Choose the client."))
            fields = {"source": "", "cautions": ""} | fields
        return duplicate(source, code=code, title=title, **fields)


def unknown_parameters(specification: engine.Specification) -> dict[str, str]:
    """The names in a file that the catalog does not have, each with its kind."""
    catalog = selectors.engine_catalog()
    members = {term.parameter: engine.Kind.QUANTITY for limit in specification.limits for term in limit.sum_of}
    named = members | {limit.parameter: limit.kind for limit in specification.limits}
    unknown = {
        engine.name_key(name): (name, kind.value) for name, kind in named.items() if not catalog.candidates(name)
    }
    return dict(unknown.values())


def import_specification(
    draft: Specification, read: engine.Specification, *, by: User, file: tuple[str, bytes]
) -> Specification:
    """Give a draft the limits and rules that were read from a file, and add the parameters that are new."""
    require(by, Can.KEEP_CATALOG)
    with steps.step(actions.SPECIFICATION_IMPORTED, by=by) as step:
        step.details["file"] = store_file(*file).name
        # A file that says nothing of rules must not lift those that the draft already has.
        if read.prescribed_rule:
            draft.prescribed_rule = rule_for(str(read.prescribed_rule), by=by)
        draft.forbidden_rules = "\n".join(dict.fromkeys([*lines(draft.forbidden_rules), *read.forbidden_rules]))
        _check_rules(draft)
        _check_owner(draft)
        save_draft(draft)
        for name, kind in unknown_parameters(read).items():
            add_named(name, kind)
        _replace_limits(draft, map(library.limit_to_row, read.limits), "point")
    return draft


def put_specification_in_force(draft: Specification, *, by: User, checked_against: str = "") -> list[Record]:
    """Record that its values were checked, and freeze it. Gives the agreements that are still on an older version."""
    require(by, Can.KEEP_CATALOG)
    with steps.step(actions.SPECIFICATION_IN_FORCE, by=by, checked_against=checked_against):
        reread(draft)
        require_draft(draft)
        if obstacles := obstacles_to_force(draft):
            raise Refusal(*obstacles)
        bring_into_force(draft, by, confirmed_against=checked_against.strip()[:300])
        return selectors.agreements_left_behind(draft)


def obstacles_to_force(draft: Specification) -> list[str]:
    if draft.is_template:
        return [_("A template is never put in force. Make a client's permit from it.")]
    limits = selectors.engine_specification(draft).limits
    if not limits:
        return [_("There are no limits yet. Add at least one.")]
    catalog = selectors.engine_catalog()
    return [
        _("%(parameter)s has two limits that apply at once. Give them different conditions or dates, or remove one.")
        % {"parameter": library.parameter_name(slug, catalog)}
        for slug in _limited_twice(limits)
    ]


def _limited_twice(limits: Iterable[engine.Limit]) -> list[str]:
    alike: dict[tuple[str, ...], list[engine.Limit]] = {}
    for limit in limits:
        key = (limit.parameter, engine.name_key(limit.condition), limit.tier, limit.binding, limit.kind)
        alike.setdefault(key, []).append(limit)
    return sorted(
        {
            first.parameter
            for rows in alike.values()
            for first, second in combinations(rows, 2)
            if first.valid_on(second.valid_from or dt.date.min) or second.valid_on(first.valid_from or dt.date.min)
        }
    )


def _read_limit(
    specification: Specification,
    row: Row,
    catalog: engine.Catalog,
    ids: Mapping[str, int],
    decimal: engine.DecimalMark | None,
) -> Limit:
    slug = find_parameter(row.get("parameter", ""), catalog)
    limit = library.limit_from_row({**row, "parameter": slug}, catalog=catalog, decimal=decimal)
    for term in limit.sum_of:
        find_parameter(term.parameter, catalog)
    stored = Limit.from_engine(limit, specification, ids)
    validate(stored, "specification", "parameter")
    return stored


def _replace_limits(specification: Specification, rows: Iterable[Row], decimal: engine.DecimalMark | None) -> None:
    catalog, ids, limits = selectors.engine_catalog(), parameter_ids(), []
    for row in rows:
        with at(row.get("parameter", "")):
            limits.append(_read_limit(specification, row, catalog, ids, decimal))
    specification.limits.all().delete()
    Limit.objects.bulk_create(limits)


def _check_rules(specification: Specification) -> None:
    prescribed = specification.prescribed_rule
    rule = prescribed.rule if prescribed else engine.Rule()
    # Matching reads each pattern, so one that names no rule is refused here and not at the first sample.
    matches = [rule.matches(pattern) for pattern in lines(specification.forbidden_rules)]
    if prescribed and any(matches):
        raise Refusal(_("The rule %(rule)s is both prescribed and forbidden. Keep one.") % {"rule": prescribed})


def _check_owner(specification: Specification) -> None:
    earlier = specification.versions().filter(version__lt=specification.version).first()
    if earlier and earlier.client_id != specification.client_id:
        raise Refusal(_("A new version stays with the same client. For another client, make a copy."))
