"""The engine's corrections: every change by which the same inputs come to other outputs.

No old engine is kept. A stored evaluation says which version made it, and one that today's engine judges otherwise is
either explained by a correction that came later, or shows a fault of the software.
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from conformity.engine.judgements import Judgement
from conformity.language import gettext as _
from conformity.language import gettext_noop


@dataclass(frozen=True, slots=True)
class EngineCorrection:
    version: int  # the first engine that has it
    code: str  # it is stored, so it never changes
    reason: str
    may_affect: Callable[[Judgement], bool]


ENGINE_CORRECTIONS = [
    EngineCorrection(
        2,
        "own-conditions",
        gettext_noop(
            "A result's own conditions pick its limit where they conflict with the sample's, and results under the "
            "same conditions are replicates wherever those were written. Before, such a result could get no verdict."
        ),
        lambda judgement: any(each.conditions for each in judgement.measurements),
    ),
    EngineCorrection(
        2,
        "own-limit-oxygen",
        gettext_noop(
            "A limit given with a result holds at the specification's reference oxygen. "
            "Before, the result could be compared without that correction."
        ),
        lambda judgement: any(each.limit for each in judgement.measurements),
    ),
]


def engine_version() -> int:
    return max(each.version for each in ENGINE_CORRECTIONS)


def corrections_since(version: int, judgements: Iterable[Judgement]) -> list[EngineCorrection]:
    """Those that came after that engine, and may affect any of these judgements."""
    changed = list(judgements)
    return [each for each in ENGINE_CORRECTIONS if each.version > version and any(map(each.may_affect, changed))]


def reasons_for(codes: Collection[str]) -> list[str]:
    return [_(each.reason) for each in ENGINE_CORRECTIONS if each.code in codes]
