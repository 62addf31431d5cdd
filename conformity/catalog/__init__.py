"""Parameters, methods, specifications, decision rules and the laboratory's procedure."""
