"""What today's engine makes of a stored evaluation."""

import logging
from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from conformity.engine.judgements import Judgement
from conformity.engine.judging import judge_on
from conformity.engine.storage import StoredEvaluation
from conformity.engine.versions import corrections_since
from conformity.language import gettext as _

logger = logging.getLogger(__name__)


class Cause(StrEnum):
    """Why a replay does not give what an intact record says."""

    CORRECTED = "disagreement"  # an older engine made it, and a correction has come since: no fault
    SOFTWARE = "software"  # no correction explains it
    CRASH = "crash"

    @property
    def sentence(self) -> str:
        return {
            Cause.CORRECTED: _("The record is intact, but this version judges it otherwise: %(record)s."),
            Cause.SOFTWARE: _("The record is intact, but a fault of the software gives another verdict: %(record)s."),
            Cause.CRASH: _("The record is intact, but the software failed while replaying it: %(record)s."),
        }[self]


class Discrepancy(NamedTuple):
    cause: Cause
    detail: str
    corrections: tuple[str, ...] = ()  # their codes

    @classmethod
    def between(cls, version: int, judgements: Iterable[Judgement], detail: str) -> "Discrepancy":
        """``judgements`` are those that differ, as that engine made them and as they come out today."""
        codes = tuple(each.code for each in corrections_since(version, judgements))
        return cls(Cause.CORRECTED if codes else Cause.SOFTWARE, detail, codes)

    @classmethod
    def from_error(cls, error: Exception) -> "Discrepancy":
        logger.debug("A replay failed", exc_info=error)
        return cls(Cause.CRASH, f"{type(error).__name__}: {error}"[:200])


def replay(stored: StoredEvaluation) -> Discrepancy | None:
    """Judge its inputs again. A damaged record is refused; whatever goes wrong after it is read is not its fault."""
    then = stored.judgement
    try:
        now = judge_on(then.requirement, then.measurements)
        differences = stored.differences(now)
    except Exception as error:
        return Discrepancy.from_error(error)
    return Discrepancy.between(stored.engine, (then, now), "; ".join(differences)) if differences else None


def singles_of(stored: StoredEvaluation) -> tuple[Judgement, ...]:
    """Each measurement judged alone.

    Form 1 does not hold them. They are worked out if today's engine still comes to the stored figure; if it does not,
    there are none, since they would contradict it.
    """
    then = stored.judgement
    if len(then.measurements) == 1:
        return (then,)
    if "singles" in stored.form.shapes[Judgement] or replay(stored):
        return then.singles
    return judge_on(then.requirement, then.measurements).singles
