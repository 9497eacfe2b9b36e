import gc
import os

import pytest

pytest.register_assert_rewrite("tests.support")
pytest_plugins = [
    "tests.support.databases",
    "tests.support.mariadb",
    "tests.support.controls",
    "tests.support.lock_order",
    "tests.support.site",
    "tests.support.servers",
    "tests.support.mail",
    "tests.support.stripe_stand_in",
    "tests.support.browser",
    "tests.support.receiver",
    "tests.support.machines",
]


def pytest_collection_finish():
    # Else the collector spends much of the run walking the modules that were just imported.
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"Nothing may be skipped in CI. {report.longrepr}"
    return report
