"""Agreements, the client's acceptance, and orders."""
