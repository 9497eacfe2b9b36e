import pytest


@pytest.fixture(autouse=True)
def _with_an_account(no_database):
    """Replaces the site that the tests above have, since reading a file needs none."""
