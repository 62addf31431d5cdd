"""Checks the records against the trail, and replays every verdict."""
