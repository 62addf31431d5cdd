"""Samples, their results and the evaluations of those results."""
