"""The steps that specifications, methods and the procedure have in common."""

from typing import TypeVar

from django.core.exceptions import ObjectDoesNotExist
from django.db import models
from django.db.models import Max
from django.utils.translation import gettext as _

from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.catalog import actions
from conformity.catalog.models import Method, Procedure, Specification, State
from conformity.catalog.models.versions import Part, Versioned
from conformity.pages.validation import require_reason, validate
from conformity.refusal import Refusal
from conformity.trail import clock, steps
from conformity.trail.ownership import members_of

V = TypeVar("V", bound=Versioned)


def new_version(source: V, *, by: User) -> V:
    """A draft that begins as a copy of this version."""
    require(by, _keeper(source))
    with steps.step(actions.VERSION_BEGUN, by=by) as step:
        reread(source)
        if pending := source.versions().filter(state__in=source.unfinished_states).first():
            raise Refusal(
                _("%(document)s is already being worked on. Finish or discard it first.") % {"document": pending}
            )
        step.mention(source)
        version = source.versions().aggregate(last=Max("version"))["last"] + 1
        afresh = {"effective_on": None, "changes": ""} if isinstance(source, Procedure) else {}
        return duplicate(source, version=version, **afresh)


def discard_draft(draft: Versioned, *, by: User) -> None:
    require(by, _keeper(draft))
    with steps.step(actions.DRAFT_DISCARDED, by=by):
        reread(draft)
        require_draft(draft)
        if not draft.is_discardable:
            raise Refusal(_("Others are made from %(document)s, so it cannot be discarded.") % {"document": draft})
        for parts in _parts(draft):
            parts.delete()
        try:
            draft.delete()
        except models.ProtectedError:
            raise Refusal(_("Other records refer to %(document)s, so it must stay.") % {"document": draft}) from None


def withdraw(document: Specification | Method, *, by: User, reason: str) -> None:
    """Take it out of use with no successor. What already rests on it is untouched."""
    require(by, Can.KEEP_CATALOG)
    require_reason(reason)
    with steps.step(actions.WITHDRAWN, by=by, reason=reason):
        reread(document)
        if document.state != State.IN_FORCE:
            raise Refusal(_("%(document)s is not in force, so it cannot be withdrawn.") % {"document": document})
        document.advance(state=State.WITHDRAWN)


def reread(document: Versioned) -> None:
    try:
        document.refresh_from_db()
    except ObjectDoesNotExist:
        raise Refusal(_("Somebody has discarded this draft in the meantime.")) from None


def require_draft(document: Versioned) -> None:
    """Refuse unless it is a draft in the database, which may have changed since the object was loaded."""
    stored = type(document).objects.filter(pk=document.pk)
    if not stored.exists():
        raise Refusal(_("Somebody has discarded this draft in the meantime."))
    document.guard_stored(stored, None)


def save_draft(document: Specification | Method) -> None:
    if document.pk:
        require_draft(document)
    document.code = document.code.strip()
    check_code(document)
    validate(document)
    document.save()


def check_code(document: Specification | Method) -> None:
    """The code ties versions together, and a method to those who are authorised for it."""
    others = type(document).objects.exclude(pk=document.pk)
    if document.version > 1 and not others.filter(code=document.code, version=document.version - 1).exists():
        raise Refusal(_("A new version keeps the code of the one before it."))
    if document.version == 1 and others.filter(code__iexact=document.code).exists():
        raise Refusal(
            _("The code %(code)s is taken. Choose another, or make a new version of what has it.")
            % {"code": document.code}
        )


def bring_into_force(draft: Specification | Method, by: User, **fields: object) -> None:
    for old in draft.versions().filter(state=State.IN_FORCE):
        old.advance(state=State.SUPERSEDED)
    draft.advance(state=State.IN_FORCE, confirmed_by=by, confirmed_at=clock.now(), **fields)


def duplicate(source: V, /, **fields: object) -> V:
    """A draft with the source's content and rows. Its signatures and state, which nobody edits, stay behind."""
    kept = {
        field.attname: getattr(source, field.attname)
        for field in source._meta.concrete_fields
        if (field.editable and not field.primary_key and field.name not in fields) or field.name == "shipped_as"
    }
    draft = type(source)(**kept | fields)
    if isinstance(draft, Specification | Method):
        save_draft(draft)
    else:
        draft.save()
    for parts in _parts(source):
        rows = list(parts)
        for row in rows:
            row.pk = None
            setattr(row, row.belongs_to, draft)
        parts.bulk_create(rows)
    return draft


def _parts(document: Versioned) -> list[models.QuerySet[Part]]:
    members = members_of(type(document))
    return [model.objects.filter(**{key: document}) for model, key in members if issubclass(model, Part)]


def _keeper(document: Versioned) -> Can:
    return Can.KEEP_PROCEDURE if isinstance(document, Procedure) else Can.KEEP_CATALOG
