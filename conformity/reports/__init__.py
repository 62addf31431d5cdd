"""Test reports: frozen content, PDF and public verification."""
