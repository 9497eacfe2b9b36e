"""Importing a REMP site of 1,000,000 users, against one of 100,000."""

import json
from tempfile import TemporaryFile
from time import perf_counter

from tests.benchmarks.commands import peak_megabytes
from tests.benchmarks.figures import Figure
from tests.remp.old_site import OldSite, php_hash
from tests.support.mariadb import own_mariadb

_YEAR = "NOW() - INTERVAL 30 DAY, NOW() + INTERVAL 335 DAY"


def fill(remp, users):
    """Each user has a token. Of every 50, one owns a family of which the next two are members,
    and five more have paid for themselves."""
    site = OldSite(remp)
    web, member = site.type("web"), site.type("member", price=0)
    site.family_type("family", "member", 4)
    family, every = site.types["family"], f"FROM seq_1_to_{users}"
    type_id = (
        f"CASE WHEN seq MOD 50 = 1 THEN {family} WHEN seq MOD 50 < 4 THEN {member} ELSE {web} END"
    )
    remp.run(
        "INSERT INTO users (id, email, password, first_name, last_name, uuid, active, created_at) "
        "SELECT seq, CONCAT(LEFT(MD5(seq), 6), '.', seq, '@example.com'), %s, "
        f"CONCAT('Ján', seq MOD 997), CONCAT('Novák', seq MOD 9973), MD5(-seq), 1, NOW() {every}",
        php_hash("password"),
    )
    for sql in (
        f"access_tokens (user_id, token, created_at) SELECT seq, MD5(seq), NOW() {every}",
        "subscriptions (id, user_id, subscription_type_id, start_time, end_time, type) "
        f"SELECT seq, seq, {type_id}, {_YEAR}, 'regular' {every} WHERE seq MOD 50 BETWEEN 1 AND 8",
        "payments (id, user_id, subscription_id, subscription_type_id, variable_symbol, amount, "
        "payment_gateway_id, status, paid_at) SELECT id, id, id, subscription_type_id, "
        "LPAD(id * 7919, 10, '0'), 100, 1, 'paid', start_time FROM subscriptions "
        f"WHERE subscription_type_id <> {member}",
        "payment_items (payment_id, name, count, amount, vat, subscription_type_id) "
        "SELECT id, 'Year', 1, 100, 23, subscription_type_id FROM payments",
        "family_requests (code, status, master_subscription_id, subscription_type_id, "
        "slave_subscription_id) SELECT MD5(CONCAT(id, '/', seq)), "
        f"IF(seq < 3, 'accepted', 'created'), id, {member}, IF(seq < 3, id + seq, NULL) "
        f"FROM subscriptions, seq_1_to_4 WHERE subscription_type_id = {family}",
    ):
        remp.run(f"INSERT INTO {sql}")
    remp.run("ANALYZE TABLE subscriptions, family_requests, payments, payment_items")


def measure(sites, new_remp, users):
    """The command's seconds, and its peak memory."""
    remp, app = new_remp(), sites.empty()
    fill(remp, users)
    arguments = ("import", "remp", remp.url, "--timezone=UTC", "--json")
    with TemporaryFile() as output:
        started = perf_counter()
        peak = peak_megabytes(app, *arguments, stdout=output)
        seconds = perf_counter() - started
        output.seek(0)
        report = json.load(output)
    assert (report["users_compared"], report["difference_count"]) == (users, 0)
    assert report["tables"]["families"]["brought"] == users // 50
    return seconds, peak


def remp(sites):
    if sites.postgresql:  # As docs/remp.md advises: the default cache cannot hold these indexes.
        sites.postgresql.stop()
        sites.postgresql.start("-c shared_buffers=2GB -c max_wal_size=8GB")
    with own_mariadb("--innodb-buffer-pool-size=1G") as new_remp:
        # The small one before and after, since the machine's speed drifts over so many minutes.
        sizes = (100_000, 1_000_000, 100_000)
        (before, _), (large, peak), (after, _) = (measure(sites, new_remp, n) for n in sizes)
    small = (before + after) / 2
    yield Figure("Importing 1,000,000 users, against 100,000", large, small, "s", at_most=12)
    yield Figure("  that command's peak", peak, None, "MB", at_most=300)
