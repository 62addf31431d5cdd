"""Global risks (JCGM 106, 9.5): how often a rule errs over all that a process turns out."""

from conformity.engine.risk.global_risks import GlobalRisk, global_risk, guard_band_for
from conformity.engine.risk.processes import PROCESSES, Process, estimate_process, parse_process

__all__ = [
    "PROCESSES",
    "GlobalRisk",
    "Process",
    "estimate_process",
    "global_risk",
    "guard_band_for",
    "parse_process",
]
