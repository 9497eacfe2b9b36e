import pytest


@pytest.fixture
def time(real_time):
    return real_time
