"""The quality manager's pages. The order of these imports is their order in the navigation."""

# ruff: noqa: F401, I001
from conformity.catalog.admin import procedures, specifications, limits, rules, methods, parameters
