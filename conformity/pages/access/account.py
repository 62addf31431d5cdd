"""Pages on which users keep their own account."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from conformity.accounts import authenticators, passwords
from conformity.accounts.permissions import Can, needs
from conformity.accounts.signing_in import confirm_password
from conformity.pages.access import forms
from conformity.pages.access.entrance import ask, offered_key
from conformity.pages.forms import refusals_on, sent
from conformity.pages.requests import Request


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
    return ask(request, form, _("Change the password"), _("Save the password"), frame="base.html")


@needs(Can.SIGN_IN)
@never_cache
def add_authenticator(request: Request) -> HttpResponse:
    form, key = forms.AuthenticatorForm(sent(request)), offered_key(request)
    with refusals_on(form):
        if form.is_valid():
            confirm_password(request, request.user, form.cleaned_data["password"])
            authenticators.add_authenticator(request.user, key, form.cleaned_data["code"])
            del request.session["offered_key"]
            return _done(request, _("From now on you sign in with your password and a code."))
    invitation = authenticators.invitation(request.user, key)
    return ask(request, form, _("Authenticator app"), _("Set up the app"), frame="base.html", invitation=invitation)


@needs(Can.SIGN_IN)
def remove_authenticator(request: Request) -> HttpResponse:
    form = forms.OwnPasswordForm(sent(request))
    with refusals_on(form):
        if form.is_valid():
            confirm_password(request, request.user, form.cleaned_data["password"])
            authenticators.remove_authenticator(request.user, by=request.user)
            return _done(request, _("Authenticator app removed"))
    return ask(request, form, _("Authenticator app"), _("Remove the app"), frame="base.html")


@needs(Can.SIGN_IN)
@never_cache
def still_here(request: Request) -> HttpResponse:
    """Pages ask this while someone types, so that filling in a long form does not count as being idle."""
    return HttpResponse(status=204)


def _done(request: Request, message: str) -> HttpResponse:
    messages.success(request, message)
    return redirect("accounts:account")
