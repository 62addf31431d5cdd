from typing import Any

from django.contrib.auth.backends import ModelBackend


class PasswordBackend(ModelBackend):
    def user_can_authenticate(self, user: Any) -> bool:
        """Asked at every request, so deactivation and expiry also end sessions that are open."""
        return bool(user.has_access)
