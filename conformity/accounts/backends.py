from django.contrib.auth.backends import ModelBackend

from conformity.accounts.models import User


class PasswordBackend(ModelBackend):
    def user_can_authenticate(self, user: object) -> bool:
        """Asked at every request, so deactivation and expiry also end sessions that are open."""
        return isinstance(user, User) and user.has_access
