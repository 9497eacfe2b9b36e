"""A small Stripe on loopback, for the real library to talk to.

It refuses any parameter that the library's own types do not list, and keeps Stripe's rules on
idempotency keys, amounts, expiry, confirming an intent, refunds and how long events are kept.
`stripe_methods` has what differs between cards, debits and the other ways to pay.
"""

import json
import re
import time
from importlib import import_module
from threading import RLock, Thread

import pytest
import stripe
from flask import Flask, abort, jsonify, make_response, redirect, request
from werkzeug.serving import make_server

from tests.support import stripe_methods
from tests.support.clients import send

SECRET_KEY, WEBHOOK_SECRET = "sk_test_stand_in", "whsec_stand_in"
_TYPES = {
    "create_session": "checkout.SessionCreateParams",
    "create_intent": "PaymentIntentCreateParams",
    "confirm": "PaymentIntentConfirmParams",
    "create_refund": "RefundCreateParams",
    "list_disputes": "DisputeListParams",
    "list_refunds": "RefundListParams",
    "list_events": "EventListParams",
    "list_intents": "PaymentIntentListParams",
}


def fail(status, message, kind="invalid_request_error", **more):
    abort(make_response(jsonify(error={"type": kind, "message": message, **more}), status))


def check_amount(amount, currency):
    if amount < {"czk": 1500}.get(currency, 50):
        fail(400, "The amount is below the minimum charge", code="amount_too_small")
    if currency in ("isk", "ugx") and amount % 100:
        fail(400, "The amount must be evenly divisible by 100")


def _labels(given, description, metadata):
    names = ("portal_attempt", "portal_user")
    kept = {name: given.get(f"{metadata}[{name}]") for name in names}
    return {"description": given.get(description), "metadata": kept}


def _allowed(given):
    return [
        value for name, value in given.items() if name.startswith("allowed_payment_method_types")
    ]


def listing(found):
    return {"object": "list", "data": found[::-1], "has_more": False, "url": request.path}


def check_parameter(typed_dict, path):
    """Walk a name such as line_items[0][price_data][currency] through the library's types."""
    for step in path:
        if step.isdecimal() or typed_dict is None:
            continue
        if step not in typed_dict.__annotations__:
            fail(400, f"Received unknown parameter: {step}", code="parameter_unknown")
        nested = re.search(r"\w+Params\w+", str(typed_dict.__annotations__[step]))
        typed_dict = nested and getattr(import_module(typed_dict.__module__), nested[0])


class StripeStandIn(stripe_methods.Methods):
    def __init__(self, portal):
        super().__init__()
        self.portal, self.lock = portal, RLock()
        self.objects, self.keys = {}, {}
        self.declines = []  # Error codes for the next off-session charges.
        self.lose_answer_to = []  # Calls that act, and then leave the caller without an answer.
        self.is_down = False
        self.break_once = []  # Calls that fail with a 500, which is then replayed for their key.
        self.refund_results = []  # Statuses for the next refunds.
        self.events = []
        self.before = {}  # By call: what happens while it is on its way, once.
        app = Flask(__name__)
        app.before_request(self._guard)
        for rule, method, view in [
            ("/v1/checkout/sessions", "POST", self.create_session),
            ("/v1/checkout/sessions/<ref>/expire", "POST", self.expire_session),
            ("/v1/payment_intents", "POST", self.create_intent),
            ("/v1/payment_intents/<ref>/confirm", "POST", self.confirm),
            ("/v1/refunds", "POST", self.create_refund),
            ("/v1/disputes", "GET", self.list_disputes),
            ("/v1/refunds", "GET", self.list_refunds),
            ("/v1/events", "GET", self.list_events),
            ("/v1/payment_intents", "GET", self.list_intents),
            ("/v1/<path:_collection>/<ref>", "GET", self.retrieve),
        ]:
            app.add_url_rule(rule, view.__name__, self._idempotent(view), methods=[method])
        app.add_url_rule("/pay/<ref>", "page", self.page, methods=["GET", "POST"])
        self.server = make_server("127.0.0.1", 0, app, threaded=True)
        self.url = f"http://127.0.0.1:{self.server.port}"

    def _guard(self):
        if not request.path.startswith("/v1/"):
            return
        if self.is_down:
            fail(500, "Something went wrong", "api_error")
        if request.headers.get("Authorization") != f"Bearer {SECRET_KEY}":
            fail(401, "Invalid API Key provided")
        with self.lock:
            self.settle_debits()
        if name := _TYPES.get(request.endpoint):
            module, _, name = f"stripe.params.{name}".rpartition(".")
            for field in request.values:
                check_parameter(getattr(import_module(module), name), re.findall(r"\w+", field))

    def _idempotent(self, view):
        def answer(**arguments):
            self.before.pop(view.__name__, lambda: None)()
            key, sent = request.headers.get("Idempotency-Key"), sorted(request.form.items())
            with self.lock:
                if key in self.keys and time.time() < self.keys[key][0] + 24 * 3600:
                    if self.keys[key][1] != sent:
                        fail(
                            400,
                            "Keys can only be used with the same parameters",
                            "idempotency_error",
                        )
                    return self.keys[key][2]
                if view.__name__ in self.break_once:
                    self.break_once.remove(view.__name__)
                    result = {"error": {"type": "api_error", "message": "Unknown error"}}, 500
                else:
                    result = json.loads(json.dumps(view(**arguments)))
                    result = (result, 402 if "error" in result else 200)
                if key:
                    self.keys[key] = (time.time(), sent, result)
            if view.__name__ in self.lose_answer_to:
                self.lose_answer_to.remove(view.__name__)
                time.sleep(1.5)
            return result

        return answer

    def new(self, kind, prefix, **fields):
        ref = f"{prefix}_{len(self.objects)}"
        self.objects[ref] = {"id": ref, "object": kind, **fields}
        return self.objects[ref]

    def all(self, kind):
        return [each for each in list(self.objects.values()) if each["object"] == kind]

    @property
    def charged(self):
        return [charge["amount"] for charge in self.all("charge")]

    @property
    def session(self):
        return self.all("checkout.session")[-1]

    def retrieve(self, _collection, ref):
        found = dict(self.objects.get(ref) or fail(404, "No such object", code="resource_missing"))
        if found.get("status") == "open" and time.time() >= found["expires_at"]:
            found |= {"status": "expired", "url": None}
        for name in request.args.values():
            found[name] = self.objects.get(found[name])
        return found

    def create_session(self):
        given = request.form
        if not 1800 <= int(given["expires_at"]) - time.time() <= 24 * 3600:
            fail(400, "expires_at must be from 30 minutes to 24 hours ahead")
        if amount := given.get("line_items[0][price_data][unit_amount]", type=int):
            check_amount(amount, given["line_items[0][price_data][currency]"])
        if given["mode"] == "setup" and "currency" not in given:
            fail(400, "Missing required param: currency", code="parameter_missing")
        if given.get("customer") not in (None, *self.objects):
            fail(400, "No such customer", code="resource_missing")
        session = self.new(
            "checkout.session",
            "cs",
            mode=given["mode"],
            status="open",
            payment_status="unpaid",
            amount_total=given.get("line_items[0][price_data][unit_amount]", type=int),
            currency=given.get("line_items[0][price_data][currency]", given.get("currency")),
            allowed=_allowed(given),
            saves=given["mode"] == "setup" or "payment_intent_data[setup_future_usage]" in given,
            note=given.get("custom_text[submit][message]"),
            customer=given.get("customer"),
            customer_email=given.get("customer_email"),
            for_intent=_labels(
                given, "payment_intent_data[description]", "payment_intent_data[metadata]"
            ),
            customer_creation=given.get("customer_creation"),
            expires_at=int(given["expires_at"]),
            success_url=given["success_url"],
            metadata={"portal_attempt": given["metadata[portal_attempt]"]},
            payment_intent=None,
            setup_intent=None,
        )
        session["url"] = f"{self.url}/pay/{session['id']}"
        return session

    def expire_session(self, ref):
        if self.retrieve("checkout/sessions", ref)["status"] != "open":
            fail(400, "Only Checkout Sessions with a status of open can be expired")
        self.objects[ref] |= {"status": "expired", "url": None}
        return self.objects[ref]

    def _intent(self, **fields):
        empty = {"amount_received": 0, "last_payment_error": None, "latest_charge": None}
        fields["created"] = int(time.time())
        return self.new("payment_intent", "pi", status="requires_confirmation", **empty, **fields)

    def create_intent(self):
        given = request.form
        if given["payment_method"] not in self.objects:
            fail(400, "No such PaymentMethod", code="resource_missing")
        check_amount(int(given["amount"]), given["currency"])
        method = self.objects[given["payment_method"]]
        if method["type"] not in _allowed(given) or not method["customer"]:
            fail(400, "This PaymentMethod cannot be used here")
        if method["type"] == "sepa_debit" and int(given["amount"]) > 1_000_000:
            fail(400, "That is more than a debit can take", code="amount_too_large")
        names = ("currency", "customer", "payment_method")
        fields = {name: given[name] for name in names} | _labels(given, "description", "metadata")
        return self._intent(amount=int(given["amount"]), **fields)

    def confirm(self, ref):
        intent = self.objects[ref]
        if intent["status"] != "requires_confirmation":
            fail(400, "It cannot be confirmed", code="payment_intent_unexpected_state")
        assert request.form["off_session"] == "true"
        method = self.objects[intent["payment_method"]]
        if method["id"] in self.ended_mandates:
            fail(400, "The mandate is inactive", code="payment_intent_mandate_invalid")
        if method["type"] == "sepa_debit":
            return self.begin_debit(intent)
        if not self.declines:
            return self.succeed(intent)
        error = {"type": "card_error", "code": self.declines.pop(0), "message": "Declined"}
        intent |= {
            "status": "requires_payment_method",
            "payment_method": None,
            "last_payment_error": error,
        }
        return {"error": error | {"payment_intent": intent}}

    def charge_for(self, intent):
        method = self.objects.get(intent["payment_method"], {})
        charge = self.new(
            "charge",
            "ch",
            amount=intent["amount"],
            amount_refunded=0,
            disputed=False,
            billing_details=method.get("billing_details"),
            payment_method_details=self.details_of(method),
            payment_intent=intent["id"],
        )
        intent["latest_charge"] = charge["id"]

    def succeed(self, intent):
        if not intent["latest_charge"]:
            self.charge_for(intent)
        intent |= {"status": "succeeded", "amount_received": intent["amount"]}
        return intent

    def create_refund(self):
        charge = self.objects[self.objects[request.form["payment_intent"]]["latest_charge"]]
        amount = int(request.form["amount"])
        if self.objects[charge["payment_intent"]]["status"] != "succeeded":
            fail(400, "This PaymentIntent does not have a successful charge to refund")
        if amount > charge["amount"] - charge["amount_refunded"]:
            fail(400, "Refund amount is greater than the unrefunded amount")
        return self.refund(amount, charge, (self.refund_results or ["succeeded"]).pop(0))

    def refund(self, amount, charge=None, status="succeeded"):
        """Also what someone does in Stripe's dashboard."""
        charge = charge or self.all("charge")[-1]
        refund = self.new("refund", "re", amount=amount, payment_intent=charge["payment_intent"])
        refund["status"] = status
        charge["amount_refunded"] += amount
        if status == "failed":
            return self.fail_refund(refund)
        self.happened("charge.refunded", charge)
        return refund

    def fail_refund(self, refund):
        charge = self.objects[self.objects[refund["payment_intent"]]["latest_charge"]]
        charge["amount_refunded"] -= refund["amount"]
        refund |= {"status": "failed", "failure_reason": "expired_or_canceled_card"}
        self.happened("refund.failed", refund)
        return refund

    def dispute(self, status, amount=None, charge=None):
        """Open a dispute, by default over the last charge, or move the open one on."""
        charge = charge or self.all("charge")[-1]
        if not charge["disputed"]:
            about = {
                "amount": amount or charge["amount"],
                "payment_intent": charge["payment_intent"],
            }
            self.new("dispute", "du", **about)
        dispute = self.all("dispute")[-1]
        charge["disputed"], dispute["status"] = True, status
        is_closed = status in ("won", "lost")
        self.happened(f"charge.dispute.{'closed' if is_closed else 'created'}", dispute)
        return dispute

    def happened(self, kind, about):
        event = {"id": f"evt_{len(self.events)}", "object": "event", "type": kind}
        self.events.append(event | {"created": int(time.time()), "data": {"object": dict(about)}})

    def of_intent(self, kind):
        wanted = request.args.get("payment_intent")
        return listing(
            [each for each in self.all(kind) if wanted in (None, each["payment_intent"])]
        )

    def list_disputes(self):
        return self.of_intent("dispute")

    def list_refunds(self):
        return self.of_intent("refund")

    def list_events(self):
        types = [value for name, value in request.args.items() if name.startswith("types[")]
        since = max(int(request.args["created[gte]"]), time.time() - 30 * 24 * 3600)
        return listing([e for e in self.events if e["type"] in types and e["created"] >= since])

    def list_intents(self):
        assert request.args["expand[0]"] == "data.latest_charge"
        since = int(request.args["created[gte]"])
        found = [each for each in self.all("payment_intent") if each["created"] >= since]
        return listing([e | {"latest_charge": self.objects.get(e["latest_charge"])} for e in found])

    def use_other_keys(self):
        """Stripe's modes and accounts know nothing of each other. Returns what the old one had."""
        before = self.objects
        self.objects, self.events, self.keys = (
            {f"other_{n}": {"object": None} for n in before},
            [],
            {},
        )
        return before

    def page(self, ref):
        if request.method == "POST":
            return redirect(self.complete(self.objects[ref], kind=request.form["kind"]))
        buttons = (
            f'<button name="kind" value="{each}">{"Pay" if each == "card" else each}</button>'
            for each in self.objects[ref]["allowed"] or ["card"]
        )
        return f'<link rel="icon" href="data:,"><form method="post">{"".join(buttons)}</form>'

    def complete(self, session=None, *, kind="card", last4="4242", expires=(12, 2040), later=False):
        """The customer finishes Stripe's page. Returns where they are sent next."""
        session = session or self.session
        if session["customer_creation"] == "always":
            session["customer"] = self.new("customer", "cus")["id"]
        method = self.enter_method(session, kind, last4, expires)
        saved = {"customer": session["customer"], "payment_method": method["id"]}
        if session["mode"] == "setup":
            tried = self.new(
                "setup_attempt", "setatt", payment_method_details=self.details_of(method)
            )
            setup = self.new("setup_intent", "seti", status="succeeded", **saved)
            setup["latest_attempt"] = tried["id"]
            session["setup_intent"] = setup["id"]
        else:
            intent = self._intent(
                amount=session["amount_total"], currency=session["currency"], **saved
            )
            intent |= session["for_intent"]
            if kind == "sepa_debit":
                self.begin_debit(intent)
            else:
                intent |= {"status": "processing"} if later else self.succeed(intent)
            is_paid = intent["status"] == "succeeded"
            session |= {
                "payment_intent": intent["id"],
                "payment_status": "paid" if is_paid else "unpaid",
            }
        session["status"] = "complete"
        return session["success_url"]

    def tell(self, kind, about, *, secret=WEBHOOK_SECRET, age=0, thin=False):
        """Send the portal a webhook, and return its status."""
        event = {"id": "evt_1", "object": "event", "type": kind, "data": {"object": about}}
        if thin:
            related = {"id": about["id"], "type": about["object"], "url": f"/v1/x/{about['id']}"}
            event = {"id": "evt_1", "object": "v2.core.event", "type": f"v1.{kind}"}
            event["related_object"] = related
        payload = json.dumps(event)
        signature = stripe.WebhookSignature.generate_signature_header(
            payload, secret, int(time.time()) - age
        )
        options = {
            "data": payload,
            "content_type": "application/json",
            "headers": {"Stripe-Signature": signature},
        }
        return send(
            self.portal, self.portal.test_client(), "POST", "/webhooks/stripe", **options
        ).status_code


@pytest.fixture
def bank(app, configure):
    stand_in = StripeStandIn(app)
    Thread(target=stand_in.server.serve_forever, args=[0.02]).start()
    configure(
        stripe_secret_key=SECRET_KEY,
        stripe_webhook_secret=WEBHOOK_SECRET,
        stripe_api_url=stand_in.url,
    )
    yield stand_in
    stand_in.server.shutdown()


@pytest.fixture
def pay_by_card(bank, visit):
    """Orders in the shop, pays on Stripe's page, and returns the page that follows."""

    def pay(user, path="/buy/web_year", **fields):
        browser = visit(user)
        browser.get(path).submit("Order and pay", **fields)
        return browser.get(bank.complete())

    return pay
