"""What the stand-in for Stripe does for each payment method.

- A SEPA debit is `processing` for five working days, and then succeeds or fails. For 8 weeks its
  payer can take it back, which is a dispute that is lost at once. It takes 10,000 EUR at most.
- iDEAL and Bancontact pay at once, and cannot be charged again. If they are saved, their charge
  or setup attempt names a SEPA method that can.
- PayPal pays at once, is saved like a card, and takes only some currencies.
"""

import time
from datetime import UTC, datetime, timedelta

EUROS_ONLY = ("sepa_debit", "ideal", "bancontact")
PAYPAL_CURRENCIES = "eur gbp usd chf czk dkk nok pln sek aud cad hkd nzd sgd".split()
EIGHT_WEEKS = 8 * 7 * 24 * 3600


def five_working_days_on():
    day, left = datetime.now(UTC), 5
    while left:
        day += timedelta(days=1)
        left -= day.weekday() < 5
    return day.timestamp()


class Methods:
    def __init__(self):
        self.failing_debits = 0  # So many of the next debits fail.
        self.ended_mandates = set()
        self.debits = []  # On their way: the intent, when it is decided, and whether it fails.

    def enter_method(self, session, kind, last4, expires):
        """Make the method that a customer enters on a session's page, which must be offering it."""
        currency = session["currency"]
        assert kind in (session["allowed"] or [kind])
        assert kind not in EUROS_ONLY or currency == "eur"
        assert kind != "paypal" or currency in PAYPAL_CURRENCIES
        assert kind != "sepa_debit" or (session["amount_total"] or 0) <= 1_000_000
        known = {"last4": last4, "fingerprint": f"print{last4}"}
        details = {
            "card": {"brand": "visa", "exp_month": expires[0], "exp_year": expires[1], **known},
            "sepa_debit": {"country": "DE", **known},
            "paypal": {"payer_id": f"PAYER{last4}"},
            "ideal": {"bank": "rabobank"},
            "bancontact": {},
        }
        customer = session["customer"] if session["saves"] else None
        is_single_use = kind in ("ideal", "bancontact")
        method = self.new("payment_method", "pm", type=kind, **{kind: details[kind]})
        method["customer"] = None if is_single_use else customer
        method["billing_details"] = {"email": session["customer_email"]}
        if is_single_use and customer:
            mandate = self.new("payment_method", "pm", type="sepa_debit", customer=customer)
            mandate["sepa_debit"] = details["sepa_debit"]
            method["leaves"] = mandate["id"]
        return method

    def details_of(self, method):
        """The `payment_method_details` of a charge or a setup attempt."""
        kind = method.get("type", "card")
        left = {"generated_sepa_debit": method["leaves"]} if "leaves" in method else {}
        return {"type": kind, kind: left}

    def begin_debit(self, intent):
        intent["status"] = "processing"
        self.charge_for(intent)
        self.debits.append((intent, five_working_days_on(), self.failing_debits > 0))
        self.failing_debits = max(self.failing_debits - 1, 0)
        return intent

    def settle_debits(self):
        for debit in [each for each in self.debits if each[1] <= time.time()]:
            self.debits.remove(debit)
            intent, _when, fails = debit
            if fails:
                error = {"type": "card_error", "code": "insufficient_funds", "message": "No funds"}
                error["payment_method"] = self.objects[intent["payment_method"]]
                intent |= {"status": "requires_payment_method", "payment_method": None}
                intent["last_payment_error"] = error
            else:
                self.succeed(intent)
            self.happened(f"payment_intent.{'payment_failed' if fails else 'succeeded'}", intent)

    def take_debit_back(self, number=-1):
        """The payer has their bank return a debit. Returns the dispute."""
        charge = self.all("charge")[number]
        intent = self.objects[charge["payment_intent"]]
        assert (charge["payment_method_details"]["type"], intent["status"]) == (
            "sepa_debit",
            "succeeded",
        )
        assert time.time() <= intent["created"] + EIGHT_WEEKS
        self.happened("charge.dispute.created", {"payment_intent": intent["id"]})
        return self.dispute("lost", charge=charge)

    def end_mandates(self):
        self.ended_mandates |= {
            e["id"] for e in self.all("payment_method") if e["type"] == "sepa_debit"
        }
