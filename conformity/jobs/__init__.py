"""Durable background work, on Celery or inside the server."""
