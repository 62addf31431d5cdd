from django.contrib.auth import authenticate
from django.http import HttpRequest
from django.utils.translation import gettext as _

from conformity.accounts.models import User
from conformity.refusal import Refusal


def confirm_password(request: HttpRequest, user: User, password: str) -> None:
    """Check the password of someone who signs. Call it before the step, whose rollback would forget a failure."""
    if authenticate(request, username=user.username, password=password) != user:
        raise Refusal(_("The password is wrong. Type it again."))
