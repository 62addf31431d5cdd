from collections.abc import Iterator
from functools import partial
from typing import Any

from django import forms
from django.contrib import admin
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import URLPattern, path, reverse
from django.utils import translation
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from conformity import statements
from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Can, may, needs
from conformity.catalog import selectors, services
from conformity.catalog.admin.versions import TONES, VersionedAdmin
from conformity.catalog.document.procedure import procedure_document
from conformity.catalog.models import DecisionRule, Procedure, State
from conformity.catalog.models.parameters import lines
from conformity.catalog.services.versions import require_draft
from conformity.catalog.views import show_procedure
from conformity.language import LANGUAGES
from conformity.library import SUBJECTS
from conformity.pages.admin import ReasonForm, badge, workflow_step
from conformity.pages.admin.workflow import page_of_record
from conformity.pages.forms import refusals_on, sent
from conformity.pages.requests import Request, user_of

DEFAULT_FIELDS = {f"default_{subject.replace('-', '_')}": subject for subject in SUBJECTS}
Stage = Procedure.Stage


class ProcedureForm(forms.ModelForm[Procedure]):
    offered = forms.ModelMultipleChoiceField(
        DecisionRule.objects.all(), label=_("Rules on offer"), widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        defaults = selectors.default_rules(self.instance)
        self.initial["offered"] = selectors.offered_rules(self.instance)
        choices = [(rule.pk, str(rule)) for rule in DecisionRule.objects.all()]
        for name, subject in DEFAULT_FIELDS.items():
            field: Any = self.fields[name]
            field.label, field.choices = SUBJECTS[subject].name, choices
            self.initial[name] = defaults.get(subject) or defaults["other"]

    def defaults(self) -> dict[str, DecisionRule]:
        return {subject: self.cleaned_data[name] for name, subject in DEFAULT_FIELDS.items()}


# The admin lays out only fields that the form's class declares.
_declared = {name: forms.ModelChoiceField(DecisionRule.objects.all()) for name in DEFAULT_FIELDS}
ProcedureFormWithDefaults = type("ProcedureFormWithDefaults", (ProcedureForm,), _declared)


class WordingForm(forms.Form):
    """Every sentence of a statement in one language, as it reads now."""

    terms = forms.CharField(
        label=_("Terms"),
        required=False,
        max_length=10_000,
        widget=forms.Textarea(attrs={"rows": 4, "placeholder": "mern* = mjern*"}),
        help_text=_(
            "One on each line: the shipped word, an equals sign, and yours. "
            "End both in * to cover all of the word's endings."
        ),
    )

    def __init__(self, data: QueryDict | None, *, procedure: Procedure, language: str) -> None:
        super().__init__(data)
        own = selectors.wording_of(procedure).get(language, {})
        self.initial["terms"] = "\n".join(f"{old} = {new}" for old, new in own.get("terms", {}).items())
        with translation.override(language):
            self.shipped = {name: statements.default_sentence(name) for name in statements.SENTENCES}
        for name, shipped in self.shipped.items():
            widget = forms.Textarea(attrs={"rows": 1, "lang": language})
            self.fields[name] = forms.CharField(label=shipped, required=False, max_length=2000, widget=widget)
            self.initial[name] = own.get("sentences", {}).get(name, "")

    def sentence_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.shipped]

    def clean_terms(self) -> dict[str, str]:
        terms: dict[str, str] = {}
        for line in lines(self.cleaned_data["terms"]):
            old, sign, new = (part.strip() for part in line.partition("="))
            if not sign or old in terms:
                message = _("Check the line “%(line)s”: give each word once, then an equals sign and yours.")
                raise forms.ValidationError(message % {"line": line})
            terms[old] = new
        return terms

    def sentences(self) -> dict[str, str]:
        typed = {name: " ".join(self.cleaned_data[name].split()) for name in self.shipped}
        return {name: text for name, text in typed.items() if text and text != self.shipped[name]}


@admin.register(Procedure)
class ProcedureAdmin(VersionedAdmin[Procedure]):
    write_needs = Can.KEEP_PROCEDURE
    can_add = False
    introduction = _(
        "The laboratory's controlled document on decision rules. Its text is generated from what you choose here."
    )
    change_form_template = "admin/catalog/procedure.html"
    list_display = ["__str__", "effective_on", "changes", "standing"]
    draft_fields = [
        (None, {"fields": ["code", "effective_on", "changes", "retention_years", "distribution", "accredited_only"]}),
        (_("Decision rules"), {"fields": ["offered"]}),
        (_("The rule when the client leaves the choice to the laboratory"), {"fields": list(DEFAULT_FIELDS)}),
    ]
    form = ProcedureFormWithDefaults

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view
        return [
            path("<int:pk>/preview/", view(self.preview_view), name="catalog_procedure_preview"),
            path(
                "<int:pk>/wording/<slug:language>/",
                view(needs(Can.KEEP_PROCEDURE)(partial(self.wording_view))),
                name="catalog_procedure_wording",
            ),
            *super().get_urls(),
        ]

    @admin.display(description=_("state"))
    def standing(self, record: Procedure) -> str:
        if record.is_approved and (current := selectors.procedure_in_force()) and current.version >= record.version:
            state = State.IN_FORCE if current == record else State.SUPERSEDED
            return badge(TONES.get(state, ""), state.label)
        return super().standing(record)

    def save_model(self, request: HttpRequest, obj: Procedure, form: ProcedureForm, change: bool) -> None:
        services.save_procedure(
            obj, by=user_of(request), offered=form.cleaned_data["offered"], defaults=form.defaults()
        )

    def page_context(self, request: HttpRequest, record: Procedure) -> dict[str, object]:
        context = super().page_context(request, record)
        return context if self.may_edit(request, record) else context | {"document": procedure_document(record)}

    def shows_step(self, request: HttpRequest, record: Procedure, name: str) -> bool:
        if name == "review":
            return record.prepared_by != request.user or Laboratory.get().works_alone
        if name in ("prepare", "approve_alone"):
            reviewers = [user for user in User.objects.filter(is_active=True) if may(user, Can.REVIEW_PROCEDURE)]
            return (name == "approve_alone") == (Laboratory.get().works_alone and reviewers == [request.user])
        return True

    def notices(self, request: HttpRequest, record: Procedure) -> Iterator[tuple[str, StrOrPromise]]:
        if record.returned_because:
            yield "warning", _("Returned to its author: %(reason)s") % {"reason": record.returned_because}
        if record.state == Stage.PREPARED:
            yield "info", _("It is waiting for a reviewer.")
        if record.state == Stage.REVIEWED:
            yield "info", _("It is waiting for the quality manager's approval.")
        if record.is_approved and not selectors.procedure_address():
            yield (
                "warning",
                _(
                    "Statements cannot cite an address for the procedure. Publish it on your website, and ask the "
                    "administrator to enter that address in the laboratory's details."
                ),
            )

    def links(self, request: HttpRequest, record: Procedure) -> Iterator[tuple[StrOrPromise, str]]:
        if record.is_approved:
            yield _("Public page"), reverse("catalog:procedure-version", args=[record.version])
        else:
            yield _("Preview"), page_of_record(record, "preview")
        if record.is_draft and may(request.user, Can.KEEP_PROCEDURE):
            yield _("Reword statements"), reverse("admin:catalog_procedure_wording", args=[record.pk, get_language()])
        yield "PDF", reverse("reports:procedure-pdf", args=[record.pk])

    def preview_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        return show_procedure(request, get_object_or_404(Procedure, pk=pk))

    def wording_view(self, request: Request, pk: int, language: str) -> HttpResponse:
        record = get_object_or_404(Procedure, pk=pk)
        if language not in LANGUAGES:
            raise Http404
        if request.method != "POST":
            require_draft(record)
        form = WordingForm(sent(request), procedure=record, language=language)
        if form.is_valid():
            with refusals_on(form):
                terms = form.cleaned_data["terms"]
                services.reword(record, language, by=request.user, sentences=form.sentences(), terms=terms)
                self.message_user(
                    request, _("The wording is saved. It applies once this version is in force."), "success"
                )
                return redirect(request.path)
        context = {"form": form, "record": record, "language": language, "languages": LANGUAGES}
        return render(request, "admin/catalog/wording.html", context)

    @workflow_step(
        _("Sign as prepared"),
        needs=Can.KEEP_PROCEDURE,
        when=lambda record: record.state == Stage.DRAFT,
        explanation=_("Your name and the time are recorded, and the saved text goes to the reviewer as it stands."),
        primary=True,
        vouches=True,
    )
    def prepare(self, request: Request, record: Procedure) -> None:
        services.prepare_procedure(record, by=request.user)

    @workflow_step(
        _("Sign and approve"),
        needs=Can.KEEP_PROCEDURE,
        when=lambda record: record.state == Stage.DRAFT,
        explanation=_(
            "You sign it as its author, its reviewer and its approver, and the document says so. "
            "It becomes public, and applies from its date of effect."
        ),
        done=_("The procedure is approved."),
        primary=True,
        vouches=True,
    )
    def approve_alone(self, request: Request, record: Procedure) -> None:
        services.approve_alone(record, by=request.user)

    @workflow_step(
        _("Sign as reviewed"),
        needs=Can.REVIEW_PROCEDURE,
        when=lambda record: record.state == Stage.PREPARED,
        explanation=_("You confirm that its substance is sound. Your name and the time are recorded."),
        primary=True,
        vouches=True,
    )
    def review(self, request: Request, record: Procedure) -> None:
        services.review_procedure(record, by=request.user)

    @workflow_step(
        _("Approve"),
        needs=Can.KEEP_PROCEDURE,
        when=lambda record: record.state == Stage.REVIEWED,
        explanation=_("It becomes public, and applies from its date of effect. Your name and the time are recorded."),
        done=_("The procedure is approved."),
        primary=True,
        vouches=True,
    )
    def approve(self, request: Request, record: Procedure) -> None:
        services.approve_procedure(record, by=request.user)

    @workflow_step(
        _("Return to its author"),
        needs=Can.REVIEW_PROCEDURE,
        when=lambda record: record.state == Stage.PREPARED,
        form=ReasonForm,
        explanation=_("It becomes a draft again, and must be signed anew."),
    )
    def send_back(self, request: Request, record: Procedure, reason: str) -> None:
        services.return_procedure(record, by=request.user, reason=reason)

    @workflow_step(
        _("Take back for changes"),
        needs=Can.KEEP_PROCEDURE,
        when=lambda record: record.state in (Stage.PREPARED, Stage.REVIEWED),
        form=ReasonForm,
        explanation=_("It becomes a draft again, and must be signed anew."),
    )
    def take_back(self, request: Request, record: Procedure, reason: str) -> None:
        services.return_procedure(record, by=request.user, reason=reason)
