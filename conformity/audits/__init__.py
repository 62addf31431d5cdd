"""The auditor's desk: tracing, verification, evidence and backup."""
