from conformity.accounts.management.commands.changepassword import Command

__all__ = ["Command"]
