"""Verification, evidence packs and backups."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
