"""Setting up and signing in, and the pages on which users keep their own account."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.forms import Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_otp.util import random_hex

from conformity.accounts import authenticators, passwords, set_up, signing_in
from conformity.accounts.models import User
from conformity.accounts.permissions import Can, Role, needs, public
from conformity.accounts.signing_in import confirm_password
from conformity.pages.access import forms
from conformity.pages.forms import refusals_on, sent
from conformity.pages.requests import Request, absolute, local_address


@public
@never_cache
def set_up_laboratory(request: HttpRequest, token: str) -> HttpResponse:
    set_up.require_open(token)
    laboratory = forms.FirstLaboratoryForm(sent(request), initial={"language": get_language()})
    person = forms.FirstUserForm(sent(request), initial={"roles": Role.values})
    password = forms.NewPasswordForm(sent(request), user=person.instance)
    if all([laboratory.is_valid(), person.is_valid(), password.is_valid()]):
        person.instance.language = get_language()
        set_up.set_up_laboratory(token, laboratory.instance, person.instance, password.cleaned_data["new_password"])
        signing_in.admit(request, person.instance)
        messages.success(request, _("The laboratory is set up."))
        return redirect("/")
    return render(request, "accounts/set_up.html", {"details": laboratory, "person": person, "password": password})


@public
@never_cache
def sign_in(request: HttpRequest) -> HttpResponse:
    form = forms.SignInForm(sent(request))
    with refusals_on(form):
        if form.is_valid():
            if signing_in.begin(request, **form.cleaned_data):
                return redirect(local_address(request.GET.get("next")))
            return redirect(reverse("accounts:code", query=request.GET))
    return render(request, "accounts/sign_in.html", {"form": form, "is_set_up": User.objects.exists()})


def _offered_key(request: HttpRequest) -> str:
    """The key for an app that is being set up. It stays the same while the user tries, so one scan is enough."""
    return str(request.session.setdefault("offered_key", random_hex()))


@public
@never_cache
def give_code(request: HttpRequest) -> HttpResponse:
    user = signing_in.waiting_user(request)
    if user is None:
        return redirect(reverse("accounts:sign-in", query=request.GET))
    key = None if authenticators.has_authenticator(user) else _offered_key(request)
    form = forms.CodeForm(sent(request))
    form.fields["code"].widget.attrs["autofocus"] = key is None
    with refusals_on(form):
        if form.is_valid():
            if key:
                authenticators.add_authenticator(user, key, form.cleaned_data["code"])
                del request.session["offered_key"]
            else:
                signing_in.confirm_code(request, user, form.cleaned_data["code"])
            signing_in.admit(request, user)
            return redirect(local_address(request.GET.get("next")))
    invitation = key and authenticators.invitation(user, key)
    return _ask(request, form, _("Authenticator app"), _("Sign in"), invitation=invitation)


@public
@require_POST
def sign_out(request: HttpRequest) -> HttpResponse:
    signing_in.sign_out(request)
    return redirect("accounts:sign-in")


@public
def forgotten_password(request: HttpRequest) -> HttpResponse:
    form = forms.EmailForm(sent(request)) if settings.EMAIL_CONFIGURED else None
    if form and form.is_valid():
        passwords.mail_links(form.cleaned_data["email"], lambda path: absolute(request, path))
        messages.info(request, _("If that address belongs to an account, a link is on its way to it."))
        return redirect("accounts:sign-in")
    return render(request, "accounts/forgotten_password.html", {"form": form})


@public
@never_cache
def new_password(request: HttpRequest, pk: int, token: str) -> HttpResponse:
    user = passwords.holder_of_link(pk, token)
    form = forms.NewPasswordForm(sent(request), user=user)
    if form.is_valid():
        passwords.set_password(user, form.cleaned_data["new_password"])
        messages.success(request, _("The password is saved. Sign in with it."))
        return redirect("accounts:sign-in")
    whose = _("Your username is %(username)s.") % {"username": user.username}
    return _ask(request, form, _("Choose a password"), _("Save the password"), explanation=whose)


def _ask(request: HttpRequest, form: Form, title: str, button: str, **more: object) -> HttpResponse:
    context = {"frame": "public.html", "form": form, "title": title, "button": button, **more}
    return render(request, "accounts/question.html", context)


@needs(Can.SIGN_IN)
def overview(request: Request) -> HttpResponse:
    context = {
        "duties": [words for role, words in forms.roles_with_duties() if role in request.user.roles],
        "has_authenticator": authenticators.has_authenticator(request.user),
    }
    return render(request, "accounts/account.html", context)


@needs(Can.SIGN_IN)
def change_password(request: Request) -> HttpResponse:
    form = forms.ChangePasswordForm(sent(request), user=request.user)
    with refusals_on(form, "password"):
        if form.is_valid():
            confirm_password(request, request.user, form.cleaned_data["password"])
            passwords.set_password(request.user, form.cleaned_data["new_password"])
            update_session_auth_hash(request, request.user)
            return _done(request, _("The password is changed, and you are signed out everywhere else."))
    return _ask(request, form, _("Change the password"), _("Save the password"), frame="base.html")


@needs(Can.SIGN_IN)
@never_cache
def add_authenticator(request: Request) -> HttpResponse:
    form, key = forms.AuthenticatorForm(sent(request)), _offered_key(request)
    with refusals_on(form):
        if form.is_valid():
            confirm_password(request, request.user, form.cleaned_data["password"])
            authenticators.add_authenticator(request.user, key, form.cleaned_data["code"])
            del request.session["offered_key"]
            return _done(request, _("From now on you sign in with your password and a code."))
    invitation = authenticators.invitation(request.user, key)
    return _ask(request, form, _("Authenticator app"), _("Set up the app"), frame="base.html", invitation=invitation)


@needs(Can.SIGN_IN)
def remove_authenticator(request: Request) -> HttpResponse:
    form = forms.OwnPasswordForm(sent(request))
    with refusals_on(form):
        if form.is_valid():
            confirm_password(request, request.user, form.cleaned_data["password"])
            authenticators.remove_authenticator(request.user, by=request.user)
            return _done(request, _("Authenticator app removed"))
    return _ask(request, form, _("Authenticator app"), _("Remove the app"), frame="base.html")


@needs(Can.SIGN_IN)
@never_cache
def still_here(request: Request) -> HttpResponse:
    """Pages ask this while someone types, so that filling in a long form does not count as being idle."""
    return HttpResponse(status=204)


def _done(request: Request, message: str) -> HttpResponse:
    messages.success(request, message)
    return redirect("accounts:account")
