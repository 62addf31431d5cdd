"""Clients and their sampling points."""
