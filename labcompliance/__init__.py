"""The Django project and the command line."""

from conformity import __version__

__all__ = ["__version__"]
