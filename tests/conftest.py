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
    "tests.support.organisations",
]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if is_slow(item):
            item.add_marker("slow")
        if "new_remp" in item.fixturenames:
            item.add_marker("mariadb")


def is_slow(item):
    """Whether it needs a server, a browser or other processes, is a race, or is marked so."""
    values = item.callspec.params.values() if hasattr(item, "callspec") else ()
    return bool(
        "postgresql" in values
        or {"postgresql", "new_remp", "chromium", "start_portal"} & set(item.fixturenames)
        or item.path.parent.name == "races"
        or item.get_closest_marker("race")
        or item.get_closest_marker("slow")
    )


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
