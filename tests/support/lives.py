"""Running a random test. STATE_MACHINE_EXAMPLES sets how many lives it tries."""

import os

import hypothesis
from hypothesis import HealthCheck, Phase, settings
from hypothesis.stateful import run_state_machine_as_test


def live(machine, *, seed, lives, steps):
    run_state_machine_as_test(
        hypothesis.seed(seed)(machine),
        settings=settings(
            max_examples=int(os.environ.get("STATE_MACHINE_EXAMPLES", lives)),
            stateful_step_count=steps,
            deadline=None,
            phases=[Phase.generate],  # Shrinking a failure would take minutes.
            database=None,
            suppress_health_check=list(HealthCheck),
        ),
    )
