"""The stage that makes one figure of a parameter's readings.

Each module here is one way of combining, named as a rule's ``on=`` names it. It has a function ``combine``.
"""

from collections.abc import Callable, Sequence

from conformity.engine.judgements import Requirement
from conformity.engine.limits import Limit
from conformity.engine.modules import modules_of
from conformity.engine.readings import Figure, Obstacle, Reading

WAYS: dict[str, Callable[[list[Reading], Obstacle | None, Requirement, Limit], Figure | Obstacle]] = {
    name: module.combine for name, module in modules_of(__name__).items()
}


def combine(outcomes: Sequence[Reading | Obstacle], requirement: Requirement, limit: Limit) -> Figure | Obstacle:
    if len(outcomes) == 1:
        return Figure(outcomes[0]) if isinstance(outcomes[0], Reading) else outcomes[0]
    readings = [each for each in outcomes if isinstance(each, Reading)]
    obstacles = [each for each in outcomes if isinstance(each, Obstacle)]
    if not readings:
        return obstacles[0]
    return WAYS[requirement.rule.on](readings, obstacles[0] if obstacles else None, requirement, limit)
