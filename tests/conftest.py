import os

import pytest

pytest.register_assert_rewrite("tests.support")
pytest_plugins = [
    "tests.support.databases",
    "tests.support.site",
    "tests.support.servers",
    "tests.support.mail",
    "tests.support.stripe_stand_in",
    "tests.support.browser",
    "tests.support.receiver",
    "tests.support.machines",
]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"Nothing may be skipped in CI. {report.longrepr}"
    return report
