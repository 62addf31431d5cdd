"""The stage that brings each reading into its limit's terms.

Each module here is one correction. It has a function ``correct``, and a ``PLACE`` in the order of applying them.
"""

from collections.abc import Callable

from conformity.engine.measurements import Measurement
from conformity.engine.modules import modules_of
from conformity.engine.readings import Obstacle, Reading, Target

STEPS: list[Callable[[Reading, Measurement, Target], Reading | Obstacle]] = [
    module.correct for module in sorted(modules_of(__name__).values(), key=lambda module: module.PLACE)
]


def correct(reading: Reading | Obstacle, measurement: Measurement, target: Target) -> Reading | Obstacle:
    for step in STEPS:
        if isinstance(reading, Obstacle):
            break
        reading = step(reading, measurement, target)
    return reading
