"""Plans, with their payment methods, prices and credit, in place of automatic renewals.

A customer's periods are joined into plans where one follows another of an overlapping type. A plan
takes the id of its renewal, which pages and notices have handed out.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from itertools import count
from typing import Any

import sqlalchemy as sa
from alembic import op

from portal.core import clock
from portal.core.settings import settings
from portal.core.text import new_code

revision = "0014"
down_revision = "0013"

USERS_AT_ONCE = 2000
OLD_LINKS = ("renews_id", "replaces_id", "renewed_before_id")


def upgrade() -> None:
    add_tables()
    add_columns()
    name_kinds_of_orders()
    tables = sa.MetaData()
    tables.reflect(op.get_bind())
    site = Site(tables)
    last_user = op.get_bind().scalar(sa.text("SELECT max(id) FROM users")) or 0
    for first in range(0, last_user + 1, USERS_AT_ONCE):
        site.convert(first, first + USERS_AT_ONCE - 1)
    point_orders_at_plans()
    drop_renewals()


def key(name: str, table: str, *, nullable: bool = True, **more: Any) -> sa.Column[int]:
    return sa.Column(name, sa.Integer(), sa.ForeignKey(f"{table}.id"), nullable=nullable, **more)


def flag(name: str) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean(), server_default=sa.false(), nullable=False)


def required(name: str, kind: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False)


def add_tables() -> None:
    op.create_table(
        "payment_methods",
        sa.Column("id", sa.Integer(), primary_key=True),
        key("user_id", "users", nullable=False, index=True),
        required("gateway", sa.String(40)),
        required("customer_ref", sa.String(255)),
        required("card_ref", sa.String(255)),
        required("label", sa.String(100)),
        sa.Column("expires_on", sa.Date()),
    )
    op.create_table(
        "plans",
        sa.Column("id", sa.Integer(), primary_key=True),
        key("user_id", "users", nullable=False, index=True),
        key("type_id", "subscription_types", nullable=False),
        required("length", sa.String(20)),
        sa.Column("seats", sa.JSON()),
        sa.Column("state", sa.String(40), nullable=False, index=True),
        key("billed_like_id", "payments", index=True),
        key("payment_method_id", "payment_methods", index=True),
        key("charge_id", "payments", unique=True),
        sa.Column("told_amount", sa.BigInteger()),
        required("chosen_at", sa.DateTime()),
        sa.Column("check_at", sa.DateTime(), index=True),
        *(sa.Column(name, sa.DateTime()) for name in ("stop_at", "told_for", "not_before")),
        *(required(name, sa.Integer()) for name in ("switches", "declines")),
        *map(flag, ("is_on_hold", "is_reminded", "awaits_proof")),
    )
    op.create_table(
        "plan_prices",
        sa.Column("id", sa.Integer(), primary_key=True),
        key("plan_id", "plans", nullable=False, index=True),
        key("type_id", "subscription_types", nullable=False),
        required("prices", sa.JSON()),
        sa.Column("discount", sa.JSON()),
        *(sa.Column(name, sa.DateTime()) for name in ("starts_at", "told_at", "agreed_at")),
        *map(flag, ("needs_consent", "is_void")),
    )
    op.create_table(
        "credits",
        sa.Column("id", sa.Integer(), primary_key=True),
        key("subscription_id", "subscriptions", nullable=False, index=True),
        key("payment_id", "payments", nullable=False, index=True),
        *(required(name, sa.BigInteger()) for name in ("amount", "spent")),
        flag("is_own"),
    )


def add_columns() -> None:
    for table in ("subscriptions", "families", "orders"):
        with op.batch_alter_table(table) as batch:
            batch.add_column(sa.Column("plan_id", sa.Integer()))
            batch.create_foreign_key(op.f(f"fk_{table}_plan_id"), "plans", ["plan_id"], ["id"])
            batch.create_index(op.f(f"ix_{table}_plan_id"), ["plan_id"])
    op.add_column("orders", sa.Column("kind", sa.String(40)))
    op.add_column("orders", sa.Column("outcome", sa.JSON()))
    op.add_column("orders", sa.Column("before", sa.JSON()))
    op.add_column("orders", flag("uses_code"))
    op.add_column("postal_addresses", sa.Column("saved_at", sa.DateTime()))


def name_kinds_of_orders() -> None:
    op.execute("""
        UPDATE orders SET kind = CASE
            WHEN id IN (SELECT order_id FROM order_terms) THEN 'seats'
            WHEN payment_id IN (SELECT payment_id FROM gifts) THEN 'gift'
            WHEN upgrades_id IS NOT NULL THEN 'upgrade'
            WHEN plan_choice = 'repeat' THEN 'automatic'
            WHEN plan_choice = 'both' THEN 'both'
            WHEN plan_choice = 'change' THEN 'next'
            ELSE 'entered' END
    """)
    op.execute("UPDATE orders SET uses_code = (discount_id IS NOT NULL AND kind != 'automatic')")


def point_orders_at_plans() -> None:
    op.execute("""
        UPDATE orders SET plan_id = coalesce(
            (SELECT plan_id FROM subscriptions WHERE id = orders.subscription_id),
            (SELECT id FROM plans WHERE charge_id = orders.payment_id),
            (SELECT plans.id FROM plans JOIN payments ON payments.user_id = plans.user_id
             WHERE payments.id = orders.payment_id AND plans.id = coalesce(
                (SELECT plan_id FROM families WHERE id = orders.renews_id),
                (SELECT plan_id FROM subscriptions
                 WHERE id = coalesce(orders.upgrades_id, orders.replaces_id)),
                (SELECT max(families.plan_id) FROM order_terms
                 JOIN terms ON terms.id = order_terms.term_id
                 JOIN families ON families.id = terms.family_id WHERE order_id = orders.id)
            ))
        )
    """)


def drop_renewals() -> None:
    with op.batch_alter_table("card_attempts") as batch:
        name = op.f("fk_card_attempts_renewal_id")
        batch.drop_constraint(name, type_="foreignkey")
        batch.create_foreign_key(name, "plans", ["renewal_id"], ["id"])
        batch.create_index(op.f("ix_card_attempts_renewal_id"), ["renewal_id"])
    with op.batch_alter_table("orders") as batch:
        batch.alter_column("kind", existing_type=sa.String(40), nullable=False)
        for column in OLD_LINKS[1:]:
            batch.drop_index(op.f(f"ix_orders_{column}"))
        for column in (*OLD_LINKS, "plan_choice", "quoted_money"):
            batch.drop_column(column)
    op.drop_table("auto_renewals")
    if op.get_bind().dialect.name == "postgresql":
        for table in ("plans", "payment_methods", "plan_prices"):
            highest = f"(SELECT coalesce(max(id), 0) + 1 FROM {table})"
            op.execute(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), {highest}, false)")


@dataclass(eq=False)
class Run:
    """The periods that become one plan."""

    user_id: int
    periods: list[Any] = field(default_factory=list)
    family_id: int | None = None
    renewal: Any = None
    is_on: bool = False

    @property
    def had(self) -> list[Any]:
        """The periods that were not stopped before their start, the earliest first."""
        return sorted((e for e in self.periods if e.end_at > e.start_at), key=start_of)


def start_of(period: Any) -> tuple[datetime, int]:
    return period.start_at, period.id


def written(moment: datetime) -> str:
    return moment.replace(tzinfo=UTC).isoformat()


def stored(text: str | None) -> datetime | None:
    return datetime.fromisoformat(text).astimezone(UTC).replace(tzinfo=None) if text else None


class Site:
    """Reads some customers' rows at a time, and writes their plans."""

    def __init__(self, tables: sa.MetaData) -> None:
        self.db, self.tables = op.get_bind(), tables.tables
        for table in self.tables.values():
            for column in (each for each in table.c if isinstance(each.type, sa.JSON)):
                column.type = sa.JSON(none_as_null=True)
        self.now = clock.now().astimezone(UTC).replace(tzinfo=None)
        self.types = {row.id: row for row in self.read("subscription_types")}
        self.rules = {row.parent_type_id: row for row in self.read("family_types")}
        last_id = self.db.scalar(sa.text("SELECT max(id) FROM auto_renewals")) or 0
        self.plan_ids, self.method_ids, self.price_ids = count(last_id + 1), count(1), count(1)

    def read(self, name: str, *conditions: Any) -> list[Any]:
        table = self.tables[name]
        return list(
            self.db.execute(sa.select(table).where(*conditions).order_by(*table.primary_key))
        )

    def ids(self, name: str, condition: Any, column: str = "id") -> Any:
        return sa.select(self.tables[name].c[column]).where(condition)

    def convert(self, first: int, last: int) -> None:
        """Give plans to the users with these ids."""
        c = {name: table.c for name, table in self.tables.items()}
        self.families = {
            e.id: e for e in self.read("families", c["families"].owner_id.between(first, last))
        }
        renewals = self.read("auto_renewals", c["auto_renewals"].user_id.between(first, last))
        is_theirs = c["subscriptions"].user_id.between(first, last)
        of_families = c["terms"].family_id.in_(list(self.families))
        is_wanted = sa.or_(
            is_theirs & (c["subscriptions"].kind != "family"),
            c["subscriptions"].id.in_([each.subscription_id for each in renewals]),
            c["subscriptions"].id.in_(self.ids("terms", of_families, "subscription_id")),
        )
        wanted = self.ids("subscriptions", is_wanted)
        self.periods = {e.id: e for e in self.read("subscriptions", is_wanted)}
        self.terms = {
            e.subscription_id: e for e in self.read("terms", c["terms"].subscription_id.in_(wanted))
        }
        self.terms_of: defaultdict[int, list[Any]] = defaultdict(list)
        for term in self.terms.values():
            self.terms_of[term.family_id].append(term)
        self.orders = {
            e.subscription_id: e
            for e in self.read("orders", c["orders"].subscription_id.in_(wanted))
        }
        self.new: defaultdict[str, list[dict[str, Any]]] = defaultdict(list)
        self.methods: dict[tuple[object, ...], int] = {}
        self.changes: defaultdict[tuple[str, str], list[dict[str, Any]]] = defaultdict(list)

        runs: defaultdict[int, list[Run]] = defaultdict(list)
        for run in self.split(range(first, last + 1), renewals):
            runs[run.user_id].append(run)
        for own in runs.values():
            joined = self.join(own)
            self.settle_doubles(joined)
            for run in joined:
                self.write(run)
        self.keep_only_accepted_renewals(c["payments"].user_id.between(first, last))
        for name in ("payment_methods", "plans", "plan_prices", "credits", "mails"):
            if self.new[name]:
                self.db.execute(self.tables[name].insert(), self.new[name])
        for (name, column), rows in self.changes.items():
            table = self.tables[name]
            value = sa.bindparam("value", type_=table.c[column].type)
            self.db.execute(
                table.update().where(table.c.id == sa.bindparam("key")).values({column: value}),
                rows,
            )

    def change(self, name: str, row_id: int, column: str, value: object) -> None:
        self.changes[name, column].append({"key": row_id, "value": value})

    def one(self, name: str, column: str, value: int) -> Any:
        return next(iter(self.read(name, self.tables[name].c[column] == value)), None)

    def split(self, users: range, renewals: list[Any]) -> list[Run]:
        """Return a run for each family, and for each other period that is no gift."""
        runs: dict[tuple[object, ...], Run] = {
            (each.owner_id, each.id): Run(each.owner_id, family_id=each.id)
            for each in self.families.values()
        }

        def run_for(user_id: int, period: Any) -> Run:
            term = self.terms.get(period.id)
            name = (user_id, term.family_id) if term else (user_id, None, period.id)
            return runs.setdefault(name, Run(user_id))

        renewed = {each.subscription_id for each in renewals}
        for period in self.periods.values():
            is_plan = period.id in self.terms or period.id in renewed or period.kind != "gift"
            if is_plan and period.user_id in users:
                run_for(period.user_id, period).periods.append(period)
        for renewal in renewals:
            run = run_for(renewal.user_id, self.periods[renewal.subscription_id])
            run.renewal = renewal
            run.is_on = bool(renewal.is_on and renewal.card_ref and self.is_live(run))
        return list(runs.values())

    def is_live(self, run: Run) -> bool:
        """Tell whether what a renewal repeats was not stopped, refunded or handed over."""
        renewal = run.renewal
        order = self.orders.get(renewal.subscription_id)
        is_refunded = order and self.one("payments", "id", order.payment_id).status == "refunded"
        if self.periods[renewal.subscription_id].stopped_at or is_refunded:
            return False
        if renewal.family_id is None or run.family_id is None:
            return renewal.family_id is None
        terms = self.terms_of[run.family_id]
        valid = [self.periods[each.subscription_id] for each in terms if not each.voided_at]
        ran_on = (any(e.end_at > each.voided_at for e in valid) for each in terms if each.voided_at)
        return bool(valid) and not valid[-1].stopped_at and all(ran_on)

    def overlap(self, one: int, other: int) -> bool:
        have_seats = one in self.rules and other in self.rules
        shared = set(self.types[one].access) & set(self.types[other].access)
        return one == other or have_seats or bool(shared)

    def join(self, runs: list[Run]) -> list[Run]:
        """Join each of a customer's runs to the one that it goes on from."""
        joined: list[Run] = [each for each in runs if not each.periods]
        for run in sorted(
            (e for e in runs if e.periods), key=lambda e: min(map(start_of, e.periods))
        ):
            earlier = next((each for each in reversed(joined) if self.follows(run, each)), None)
            if earlier is None:
                joined.append(run)
                continue
            earlier.periods += run.periods
            earlier.family_id = earlier.family_id or run.family_id
            earlier.renewal, earlier.is_on = (
                earlier.renewal or run.renewal,
                earlier.is_on or run.is_on,
            )
        return joined

    def follows(self, run: Run, earlier: Run) -> bool:
        has_two = (run.family_id and earlier.family_id) or (run.renewal and earlier.renewal)
        if has_two or not earlier.periods:
            return False
        first, last = min(run.periods, key=start_of), (earlier.had or earlier.periods)[-1]
        collides = any(
            min(a.end_at, b.end_at) > max(a.start_at, b.start_at, self.now)
            for a in run.had
            for b in earlier.had
        )
        if collides or first.awaits_proof != last.awaits_proof:
            return False
        order = self.orders.get(first.id)
        named = {order.upgrades_id, order.replaces_id, order.renewed_before_id} if order else set()
        if named & {each.id for each in earlier.periods}:
            return True
        gap = first.start_at - last.end_at
        is_next = gap <= timedelta(days=1) or (order is not None and order.kind == "automatic")
        return gap >= timedelta(0) and is_next and self.overlap(first.type_id, last.type_id)

    def settle_doubles(self, runs: list[Run]) -> None:
        """Of overlapping renewals that nobody asked to keep side by side, keep the richest."""

        def type_of(run: Run) -> Any:
            return self.types[self.periods[run.renewal.subscription_id].type_id]

        unchosen = [each for each in runs if each.is_on and not each.renewal.is_kept_beside]
        unchosen.sort(
            key=lambda e: (bool(e.renewal.family_id), len(type_of(e).access), e.renewal.id)
        )
        while unchosen:
            kept = unchosen.pop()
            for double in [e for e in unchosen if self.overlap(type_of(e).id, type_of(kept).id)]:
                unchosen.remove(double)
                double.is_on = False
                charge = double.renewal.payment_id and self.one(
                    "payments", "id", double.renewal.payment_id
                )
                if charge and charge.status in ("pending", "failed"):
                    self.change("payments", charge.id, "status", "canceled")
                self.mail_renewal_off(double, type_of(double).name, instead=type_of(kept).name)

    def mail_renewal_off(self, run: Run, name: str, *, instead: str) -> None:
        user, end = self.one("users", "id", run.user_id), max(each.end_at for each in run.periods)
        about = {"subscription": name, "card": run.renewal.card_label, "instead": instead}
        self.new["mails"].append(
            {
                "notice": "renewal_switched_off",
                "message_id": new_code(),
                "priority": 1,
                "status": "queued",
                "attempts": 0,
                "recipient": user.email,
                "user_id": user.id,
                "locale": user.locale or settings.locale,
                "variables": about | {"end_at": written(end)},
                "created_at": self.now,
                "due_at": self.now,
            }
        )

    def write(self, run: Run) -> None:
        renewal, plan_id = run.renewal, run.renewal.id if run.renewal else next(self.plan_ids)
        own = run.had or run.periods
        if renewal:
            period = self.periods[renewal.subscription_id]
        else:
            period = (
                own[-1]
                if own
                else self.periods[self.terms_of[run.family_id or 0][-1].subscription_id]
            )
        left = [each for each in run.had if each.end_at > self.now]
        plan = self.package_of(period, run.user_id) | {
            "id": plan_id,
            "user_id": run.user_id,
            "state": "manual" if left else "ended",
            "chosen_at": period.created_at,
            "check_at": None,
            "awaits_proof": self.families[run.family_id].awaits_proof
            if run.family_id
            else period.awaits_proof,
            "switches": 0,
            "declines": 0,
            "is_on_hold": False,
            "is_reminded": False,
        }
        plan |= dict.fromkeys(
            ("payment_method_id", "charge_id", "told_amount", "told_for", "not_before")
        )
        for each in left:
            self.remember_what_came_before(each, plan_id, is_chosen=each is period)
        if left or renewal:
            price = self.add_price(plan_id, period, renewal.unit_prices if renewal else None)
            plan |= self.renewal_of(run, period, price) if renewal else {}
        self.new["plans"].append(plan)
        for each in run.periods:
            self.change("subscriptions", each.id, "plan_id", plan_id)
        if run.family_id:
            self.change("families", run.family_id, "plan_id", plan_id)

    def shop_order_for(self, period: Any) -> Any:
        order = self.orders.get(period.id)
        return order if order and (order.by_account or order.by_guest) else None

    def package_of(self, period: Any, user_id: int) -> dict[str, Any]:
        order, term = self.shop_order_for(period), self.terms.get(period.id)
        days = f"{max((period.end_at - period.start_at).days, 1)} days"
        paid = self.orders.get(period.id)
        is_own = paid and self.one("payments", "id", paid.payment_id).user_id == user_id
        return {
            "type_id": period.type_id,
            "length": order.length
            if order
            else self.types[period.type_id].length or period.length or days,
            "seats": term.plan if term else None,
            "billed_like_id": paid.payment_id if paid and is_own else None,
        }

    def items_of(self, order: Any) -> list[Any]:
        return self.read(
            "payment_items", self.tables["payment_items"].c.payment_id == order.payment_id
        )

    def add_price(self, plan_id: int, period: Any, fixed: dict[str, int] | None) -> int | None:
        """Keep the period's prices as its plan's. Return what its shop order cost in full, if any."""
        order, rule = self.shop_order_for(period), self.rules.get(period.type_id)
        items = (
            [e for e in self.items_of(order) if e.type not in ("credit", "discount")]
            if order
            else []
        )
        prices = {
            "each": fixed or {str(each.subscription_type_id): each.price for each in items},
            "are_by_the_seat": bool(rule and not rule.count),
            "have_no_vat": not fixed and not any(each.vat for each in items),
        }
        discount = (
            order.discount if order and order.discount and order.discount["renewals"] else None
        )
        if prices["each"]:
            self.add_price_row(plan_id, period.type_id, prices, discount)
        if order is None:
            return None
        full = sum(each.price * each.count for each in items)
        off = -sum(each.price for each in self.items_of(order) if each.type == "discount")
        return int(full - off if discount and off < full else full)

    def add_price_row(
        self, plan_id: int, type_id: int, prices: object, discount: object, change: Any = None
    ) -> None:
        times = {
            name: stored((change or {}).get(name)) for name in ("starts_at", "told_at", "agreed_at")
        }
        self.new["plan_prices"].append(
            times
            | {
                "id": next(self.price_ids),
                "plan_id": plan_id,
                "type_id": type_id,
                "prices": prices,
                "discount": discount,
                "needs_consent": bool(change and change["needs_consent"]),
            }
        )

    def renewal_of(self, run: Run, period: Any, price: int | None) -> dict[str, Any]:
        """Return the columns of a plan that had a renewal, and add its card and change of price."""
        renewal, order, rule = (
            run.renewal,
            self.shop_order_for(period),
            self.rules.get(period.type_id),
        )
        if change := renewal.price_change:
            prices = {
                "each": change["unit_prices"],
                "are_by_the_seat": bool(rule and not rule.count),
            }
            discount = (
                order.discount if order and order.discount and order.discount["renewals"] else None
            )
            self.add_price_row(renewal.id, period.type_id, prices, discount, change)
        card = (renewal.user_id, renewal.gateway, renewal.card_ref)
        if renewal.card_ref and card not in self.methods:
            self.methods[card] = next(self.method_ids)
            names = ("user_id", "gateway", "customer_ref", "card_ref")
            self.new["payment_methods"].append(
                {name: getattr(renewal, name) for name in names}
                | {
                    "id": self.methods[card],
                    "label": renewal.card_label,
                    "expires_on": renewal.card_expires_on,
                }
            )
        keeps_charge = run.is_on or not renewal.is_on
        charge = (
            self.one("payments", "id", renewal.payment_id)
            if renewal.payment_id and keeps_charge
            else None
        )
        columns = {
            "payment_method_id": self.methods.get(card),
            "is_on_hold": renewal.is_on_hold,
            "check_at": renewal.check_at if run.is_on else None,
            "not_before": renewal.not_before,
            "told_amount": charge.amount if charge else renewal.announced_amount or price,
            "told_for": renewal.renews_from or renewal.announced_for or period.end_at,
            "is_reminded": bool(charge or renewal.announced_for),
            "charge_id": charge.id if charge else None,
            "declines": renewal.declines if charge else 0,
        }
        state = (
            "past_due" if columns["declines"] else "covered" if renewal.is_waiting else "renewing"
        )
        return columns | ({"state": state} if run.is_on else {})

    def remember_what_came_before(self, period: Any, plan_id: int, *, is_chosen: bool) -> None:
        """Store what undoing the period's order puts back, and the credit that an upgrade got."""
        order = self.orders.get(period.id)
        if order is None or order.state != "delivered":
            return
        before: dict[str, Any] = {"has_decided": True} if is_chosen else {}
        old = self.periods.get(order.upgrades_id)
        if old and old.kind != "family" and order.quoted_end_at:
            before["periods"] = [[old.id, written(old.start_at), written(order.quoted_end_at)]]
            credit = -sum(each.price for each in self.items_of(order) if each.type == "credit")
            self.add_credit(period, old, credit)
        if is_chosen and (earlier := self.periods.get(order.renewed_before_id)):
            self.add_price(plan_id, earlier, None)
            last_price_id = self.new["plan_prices"][-1]["id"] if self.new["plan_prices"] else 0
            chosen = {"last_price_id": last_price_id, "was_on": True, "switches": 0}
            before["choice"] = self.package_of(earlier, period.user_id) | chosen
        if before:
            self.change("orders", order.id, "before", before)

    def add_credit(self, period: Any, old: Any, amount: int) -> None:
        """Take a credit from the payments for the old period, and then from those before it."""
        while old and amount > 0:
            order, term = self.orders.get(old.id), self.terms.get(old.id)
            paid = [order or self.one("gifts", "subscription_id", old.id)]
            for link in (
                self.read("order_terms", self.tables["order_terms"].c.term_id == term.id)
                if term
                else []
            ):
                paid.append(self.one("orders", "id", link.order_id))
            for payment in (self.one("payments", "id", each.payment_id) for each in paid if each):
                revenue = payment.amount - payment.credited_amount if payment.paid_at else 0
                if share := min(amount, revenue):
                    row = {"subscription_id": period.id, "payment_id": payment.id}
                    self.new["credits"].append(row | {"amount": share, "spent": revenue - share})
                    amount -= share
            old = self.periods.get(order.upgrades_id) if order else None

    def keep_only_accepted_renewals(self, is_their_payment: Any) -> None:
        """Let no unpaid order start a renewal that its terms did not state."""
        c = self.tables["orders"].c
        is_theirs = c.payment_id.in_(self.ids("payments", is_their_payment))
        for order in self.read("orders", is_theirs, c.state == "waiting", c.auto_renews):
            if order.accepted_terms and order.accepted_terms["next_amount"] is None:
                self.change("orders", order.id, "auto_renews", False)
