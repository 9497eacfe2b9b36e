"""Running a random test.

STATE_MACHINE_EXAMPLES sets how many lives it tries. With SOAK set, as by `make soak`, each run has
a fresh seed, and a failure is shrunk to the fewest steps that show it.
"""

import os
import secrets
import sys

import hypothesis
from hypothesis import HealthCheck, Phase, settings
from hypothesis.stateful import run_state_machine_as_test


def live(machine, *, seed, lives, steps):
    is_soak = "SOAK" in os.environ
    if is_soak:
        seed = int(os.environ.get("SEED") or secrets.randbits(32))
        sys.stdout.write(f"SEED={seed}\n")
    run_state_machine_as_test(
        hypothesis.seed(seed)(machine),
        settings=settings(
            max_examples=int(os.environ.get("STATE_MACHINE_EXAMPLES", lives)),
            stateful_step_count=steps,
            deadline=None,
            # Shrinking a failure takes minutes.
            phases=[Phase.generate, Phase.shrink] if is_soak else [Phase.generate],
            report_multiple_bugs=False,
            database=None,
            suppress_health_check=list(HealthCheck),
        ),
    )
