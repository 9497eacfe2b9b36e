import pytest


@pytest.fixture
def subscribe(pay_by_card):
    return lambda user, code, **fields: pay_by_card(user, f"/buy/{code}", auto_renew="y", **fields)
