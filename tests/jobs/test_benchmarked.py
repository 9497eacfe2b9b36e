from contextlib import ExitStack

import pytest

from tests.benchmarks import memory


@pytest.mark.one_database
def test_the_memory_benchmark_knows_every_job(app):
    with ExitStack() as stack:
        names = {job.name for job in memory.Outside(stack).jobs()}
    assert names == {*memory.BACKLOGS, *memory.WITHOUT_BACKLOG}
