"""Each CSV export of 100,000 rows, beside its bare query written as CSV."""

import csv
import io
from functools import partial
from statistics import median
from time import perf_counter

from portal.accounts.models import Role, User
from portal.core.db import db
from tests.benchmarks.figures import Figure
from tests.benchmarks.sites import largest_worker, serving, settle
from tests.support import crowds, story
from tests.support.clients import Visitor
from tests.support.servers import browser

ROWS = 100_000

_INVOICE = "LEFT JOIN invoices i ON i.payment_id = p.id"
# The stored values behind each export's cells, as the database's driver gives them.
BARE_QUERIES = {
    "customers": "SELECT email, first_name, last_name, role, created_at FROM users ORDER BY id",
    "payments": f"""
        SELECT p.variable_symbol, u.email, p.amount, p.status, p.gateway, p.created_at, p.paid_at,
            p.received_amount, p.refunded_amount, s.net, s.gross - s.net, p.currency,
            p.billing ->> 'company', p.billing ->> 'vat_id', p.buyer_reference, i.number, t.name
        FROM payments p JOIN users u ON u.id = p.user_id LEFT JOIN sales s ON s.payment_id = p.id
        {_INVOICE} LEFT JOIN payment_items t ON t.payment_id = p.id ORDER BY p.id""",
    "unpaid": f"""
        SELECT i.number, coalesce(p.billing ->> 'company', u.email), p.variable_symbol,
            p.amount - p.received_amount, p.due_on, p.status
        FROM payments p JOIN users u ON u.id = p.user_id {_INVOICE}
        WHERE p.paid_at IS NULL ORDER BY p.id""",
    "quotes": """
        SELECT q.id, q.deal -> 'bill_to' -> 'billing' ->> 'company', t.name, q.amount,
            q.valid_until, q.status
        FROM quotations q JOIN subscription_types t ON t.id = q.type_id ORDER BY q.id""",
    "subscriptions": """
        SELECT t.name, u.email, s.kind, s.is_paid, s.start_at, s.end_at
        FROM subscriptions s JOIN users u ON u.id = s.user_id
        JOIN subscription_types t ON t.id = s.type_id ORDER BY s.id""",
    "families": """
        SELECT coalesce(f.name, t.name || ': ' || u.first_name || ' ' || u.last_name), u.email,
            m.plan ->> 'counts',
            (SELECT count(*) FROM seats WHERE term_id = m.id AND status = 'accepted'), s.end_at
        FROM families f JOIN users u ON u.id = f.owner_id JOIN terms m ON m.family_id = f.id
        JOIN subscriptions s ON s.id = m.subscription_id
        JOIN subscription_types t ON t.id = s.type_id ORDER BY f.id""",
    "seats": """
        SELECT s.code, t.name, o.email, s.status, coalesce(u.email, s.invited_email), s.updated_at
        FROM seats s JOIN subscription_types t ON t.id = s.type_id JOIN terms m ON m.id = s.term_id
        JOIN families f ON f.id = m.family_id JOIN users o ON o.id = f.owner_id
        LEFT JOIN users u ON u.id = s.member_id ORDER BY s.id""",
    "gifts": """
        SELECT p.variable_symbol, u.email, g.recipient_email, t.name, g.starts_at, p.status,
            g.status
        FROM gifts g JOIN payments p ON p.id = g.payment_id JOIN users u ON u.id = p.user_id
        JOIN subscription_types t ON t.id = g.type_id ORDER BY g.id""",
    "requests": "SELECT email, name, kind, state, received_at FROM consumer_requests ORDER BY id",
    "discounts": """
        SELECT d.code, d.percent, d.ends_at, count(o.id), d.max_uses, count(p.sold_on),
            sum(p.amount)
        FROM discounts d LEFT JOIN orders o ON o.discount_id = d.id
        LEFT JOIN payments p ON p.id = o.payment_id GROUP BY d.id ORDER BY d.id""",
    "webhook_calls": """
        SELECT c.event, e.url, c.status, c.error, c.created_at
        FROM webhook_calls c JOIN webhook_endpoints e ON e.id = c.endpoint_id ORDER BY c.id""",
    "audit": """
        SELECT l.action, a.email, c.email, l.at, CAST(l.rows AS TEXT) FROM audit_log l
        LEFT JOIN users a ON a.id = l.actor_id LEFT JOIN users c ON c.id = l.customer_id
        ORDER BY l.id""",
    "movements": """
        SELECT m.day, p.variable_symbol, m.kind, m.gateway, m.amount, p.currency, m.reference,
            m.is_day_estimated
        FROM movements m JOIN payments p ON p.id = m.payment_id ORDER BY m.day, m.id""",
    "deferred": """
        SELECT p.variable_symbol, d.starts_on, d.days, d.net, d.net * 100 / d.days
        FROM deferrals d JOIN payments p ON p.id = d.payment_id ORDER BY d.id""",
    # Three lines for each sale and two for each movement, as the journal has.
    "journal": f"""
        SELECT s.day, s.id, 'sale', a.name, s.gross, s.net, p.currency, p.variable_symbol,
            i.number, s.vat, s.country, d.starts_on, d.days
        FROM sales s JOIN payments p ON p.id = s.payment_id {_INVOICE}
        LEFT JOIN deferrals d ON d.payment_id = p.id
        CROSS JOIN (SELECT 'receivables' AS name UNION SELECT 'revenue' UNION SELECT 'vat') a
        UNION ALL
        SELECT m.day, m.id, m.kind, a.name, m.amount, NULL, p.currency, p.variable_symbol,
            NULL, NULL, NULL, NULL, NULL
        FROM movements m JOIN payments p ON p.id = m.payment_id
        CROSS JOIN (SELECT 'bank' AS name UNION SELECT 'receivables') a""",
    "delivery": """
        SELECT a.user_id, a.postal ->> 'name', a.postal ->> 'street', a.postal ->> 'postal_code',
            a.postal ->> 'city', a.postal ->> 'country', a.postal ->> 'phone'
        FROM postal_addresses a WHERE a.user_id IN (SELECT user_id FROM subscriptions)
        ORDER BY a.user_id""",
    "places": """
        SELECT u.email, u.first_name || ' ' || u.last_name, s.status, s.type_id, s.code,
            s.member_since, s.note
        FROM seats s LEFT JOIN users u ON u.id = s.member_id ORDER BY s.status DESC, s.id""",
}


def exports(sites):
    small, large = Crowded(sites, ROWS // 10), Crowded(sites, ROWS)
    for name in BARE_QUERIES:
        rounds = [(large.export_rate(name), large.bare_rate(name)) for _ in range(3)]
        rates = map(median, zip(*rounds, strict=True))
        yield Figure(f"Export of {name}, thousand rows", *rates, "/s", at_least=0.1)
        yield Figure("  statements", large.statements[name], None, "", at_most=ROWS // 100)
    (peak, slowest_start), (small_peak, _start) = large.served(), small.served()
    yield Figure(
        "Peak memory of all exports, 100,000 against 10,000", peak, small_peak, "MB", at_most=1.2
    )
    yield Figure("The longest wait for an export's first byte", slowest_start, None, "s", at_most=5)


class Crowded:
    """A site with this many rows in each export."""

    def __init__(self, sites, count):
        self.app, self.count = sites.new(readers=1), count
        self.statements = {}
        with self.app.app_context():
            crowds.add(range(count))
            crowds.post_the_web_access()
            self.paths = crowds.exports()
            self.staff = Visitor(self.app).signed_in_as(
                story.person("s@example.com", role=Role.ADMIN)
            )
            self.owner = Visitor(self.app).signed_in_as(db.session.get(User, crowds.FIRST_ID))
            settle()

    def client_for(self, name):
        return (self.owner if name == "places" else self.staff).client

    def count_lines(self, name):
        with self.client_for(name).get(self.paths[name]) as response:
            lines = sum(piece.count(b"\n") for piece in response.response)
        assert lines > self.count
        return lines

    def export_rate(self, name):
        with self.app.app_context(), story.statements() as seen:
            rate = _rate_of(partial(self.count_lines, name))
        self.statements[name] = len(seen)
        return rate

    def bare_rate(self, name):
        def write():
            cursor = db.session.connection().connection.cursor()
            cursor.execute(BARE_QUERIES[name])
            csv.writer(text := io.StringIO(), quoting=csv.QUOTE_ALL).writerows(cursor)
            return text.getvalue().encode().count(b"\n")

        with self.app.app_context():
            return _rate_of(write)

    def served(self):
        """Download everything from a real server. Gives its peak memory and its slowest start."""
        waits = []
        with serving(self.app, workers=1) as (port, server):
            for name, path in self.paths.items():
                cookies = {
                    "portal_session": self.client_for(name).get_cookie("portal_session").value
                }
                for kind in (".csv", ".xlsx") if name == "payments" else (".csv",):
                    started = perf_counter()
                    url = f"http://127.0.0.1:{port}{path.replace('.csv', kind)}"
                    response = browser().get(url, cookies=cookies, stream=True)
                    assert "attachment" in response.headers["Content-Disposition"]
                    response.raw.read(1)
                    waits.append(perf_counter() - started)
                    response.raw.read()
            return largest_worker(server, "VmHWM"), max(waits)


def _rate_of(write):
    """Thousands of lines a second, of a function that returns how many it wrote."""
    started = perf_counter()
    lines = write()
    return lines / (perf_counter() - started) / 1000
