"""Every page of the sample site: all that links lead to, and the states that only an act shows."""

import io
from collections import deque
from unittest.mock import patch
from urllib.parse import parse_qs, urldefrag, urljoin, urlsplit

import pyotp
from flask import current_app
from sqlalchemy import select

from portal.accounts import users
from portal.billing import restores
from portal.billing.models import LostCharge
from portal.core import clock
from portal.core.db import db
from portal.core.due_rows import Setback
from portal.core.sql import add
from portal.core.transactions import transaction
from portal.demo import organisations, sample, statement, steps
from portal.family import seats
from portal.family.inviting import join_links
from portal.gifts.models import Gift
from portal.organisations import licences, provider
from portal.outbox.notices import Notice
from portal.payments import ledger
from portal.payments.models import Payment
from portal.plans import holding
from portal.renewals import endings
from portal.renewals.cancelling.models import ConsumerRequest
from tests.support import story
from tests.support.clients import Visitor


class Tour:
    def __init__(self, language):
        self.language, self.seen = language, set()
        self.people = {name: users.get(email) for name, email in sample.PERSONAS.items()}

    def pages(self):
        yield from self.follow_links(None, "/", "/api/docs")
        for name in ("parent", "company", "recipient"):
            self.seen -= {"zone.subscriptions", "families.show", "gifts.index"}
            yield from self.follow_links(self.people[name], "/subscriptions")
        yield from self.follow_links(self.people["staff"], "/admin/", "/admin/search?q=nov")
        for part in (
            self.organisations,
            self.links,
            self.mailed_links,
            self.lists,
            self.orders,
            self.ways_out,
            self.going_on,
            self.on_invoice,
            self.bad_day,
            self.desk,
        ):
            yield from part()

    def mails(self):
        staff = self.visit(self.people["staff"])
        return [staff.get(f"/admin/mail/previews/{notice}") for notice in Notice]

    def visit(self, user=None):
        visitor = Visitor(current_app._get_current_object())
        visitor.client.set_cookie("lang", self.language)
        return visitor.signed_in_as(user) if user else visitor

    def follow_links(self, user, *starts, again=None):
        """One page of each route, and one more of the route `again`."""
        self.seen.discard(again)
        visitor, waiting = self.visit(user), deque(starts)
        routes = current_app.url_map.bind("localhost")
        while waiting:
            url = waiting.popleft()
            endpoint, _arguments = routes.match(urlsplit(url).path)
            if endpoint in self.seen:
                continue
            self.seen.add(endpoint)
            page = visitor.get(url)
            assert page.status == 200, url
            if page.html.main:
                yield page
                links = (urljoin(url, each["href"]) for each in page.html.select("a[href]"))
                waiting.extend(urldefrag(each).url for each in links if each.startswith("/"))

    def organisations(self):
        librarian = users.get(organisations.LIBRARIAN)
        campus, owner = steps.family_of(librarian), self.visit(librarian)
        for page in ("", "/usage", "/unused"):
            yield owner.get(f"/families/{campus.id}{page}")
        yield owner.post(f"/families/{campus.id}/company/token")
        listed = {"pasted": "a@example.com", "remove_others": "y"}
        listed["type_id"] = campus.current_term.seating.type_or_first(None)
        yield (preview := owner.post(f"/families/{campus.id}/invite-list", listed))
        sealed = {"list": (io.BytesIO(preview.value("list").encode()), "list")}
        yield owner.post(f"/families/{campus.id}/invite-list/confirm", sealed)
        student = self.visit(story.person(f"new@{organisations.CAMPUS_DOMAIN}"))
        yield student.get(f"/place/{licences.find(campus).code}")
        company = licences.find(steps.family_of(self.people["company"]))
        yield self.visit().get(f"{company.sign_in_path}/return")
        known = self.people["company"].email
        yield owner.post("/login/company", {"email": known})
        claims = {"iss": "issuer", "sub": "other", "email": "new@lumen.example.com"}
        for claimed in (claims, claims | {"sub": "third", "email": known}):
            there = owner.get(company.sign_in_path, follow=False).response.location
            state = parse_qs(urlsplit(there).query)["state"][0]
            with patch.object(provider, "fetch_claims", return_value=claimed):
                page = owner.get(f"{company.sign_in_path}/return?code=1&state={state}")
            yield page
        yield self.visit().get(story.link_in(Notice.COMPANY_SIGN_IN))

    def links(self):
        parent, stranger = self.people["parent"], self.visit()
        used, replaced = steps.free_seats(parent)
        yield from self.follow_links(parent, f"/seats/{used.id}", again="seats.show")
        invited = next(
            e for e in story.places(steps.family_of(self.people["company"])) if e.is_invited
        )
        yield from self.follow_links(
            invited.family.owner, f"/seats/{invited.id}", again="seats.show"
        )
        yield stranger.get(story.link_in(Notice.GIFT_FOR_NEW_USER))
        yield stranger.get(story.link_in(Notice.PAYMENT_PAID, "lea.roth@example.com"))
        yield stranger.get(used.path)
        yield stranger.post(used.path, {"email": "no address", "password": ""})
        yield self.visit(parent).get(used.path)
        recipient = self.visit(self.people["recipient"])
        yield recipient.get(used.path)
        yield recipient.post(used.path)
        yield recipient.get(f"/seats/{used.id}/leave")
        yield recipient.get(f"/subscriptions/{used.subscription_id}/upgrade")
        yield stranger.get(used.path)
        story.as_owner(seats.new_link, replaced)
        yield stranger.get(replaced.path)
        yield stranger.get("/activate/unknown")
        yield stranger.get("/nowhere")
        invitation = story.link_in(Notice.INVITATION, "iris.moreau@lumen.example.com")
        yield stranger.get(invitation.rsplit("/", 2)[0])
        yield stranger.get(invitation)
        yield recipient.get(invitation)
        yield stranger.post(invitation, {"decline": ""})
        (join_link,) = join_links.links_of(steps.family_of(self.people["company"])).values()
        yield stranger.get(join_link.path)
        yield recipient.get(join_link.path)
        ended = join_link.path
        with transaction():
            join_links.set_link(
                join_link.family, join_link.type_id, [], replace=True, by=story.STAFF
            )
        yield stranger.get(ended)
        card = db.session.scalars(select(Gift).where(Gift.code.is_not(None))).one()
        yield stranger.get(card.path)
        yield recipient.post(card.path)
        manager = self.visit(self.people["manager"])
        yield (zone := manager.get("/subscriptions"))
        yield manager.get(zone.html.select_one("a[href*='/staying/']")["href"])
        yield manager.get(
            f"/seats/{steps.free_seats(users.get('ingrid.sand@example.com'))[0].id}/invite"
        )

    def mailed_links(self):
        parent, stranger = self.people["parent"], self.visit()
        yield stranger.post("/login", {"email": parent.email, "password": "wrong"})
        yield stranger.post("/forgot-password", {"email": parent.email})
        yield stranger.get(story.link_in(Notice.PASSWORD_RESET))
        yield stranger.post("/login/sent", {"code": "12"})
        yield stranger.get("/link/spent/link")
        reader = story.person("eva.horka@example.com", is_self_registered=True)
        story.save_card(story.order(reader, "web_year", paid=True, by=story.as_customer(reader)))
        stranger.post("/login/link", {"email": reader.email})
        yield stranger.get(story.link_in(Notice.SIGN_IN_LINK))
        yield stranger.get(f"{story.link_in(Notice.SIGN_IN_LINK)}?new-password")
        own = self.visit(parent)
        yield own.post("/account/address", {"email": "h@example.com", "password": sample.PASSWORD})
        yield own.get(story.link_in(Notice.ADDRESS_CHANGE))
        yield own.get("/logout")
        yield self.visit(users.get(sample.UNCONFIRMED)).get("/subscriptions")
        yield self.visit(self.people["company"]).get(story.link_in(Notice.PASSWORD_RESET))

    def lists(self):
        company = steps.family_of(self.people["company"])
        office, path = self.visit(company.owner), f"/families/{company.id}"
        pasted = "Eva Horká <eva@lumen.example.com>\nnot.an.address@\nalex.berg@lumen.example.com"
        pasted += "\nluca.marin@lumen.example.com"
        type_id = next(iter(company.current_term.seating.counts))
        yield office.post(f"{path}/invite-list", {"pasted": pasted, "type_id": type_id})
        table = {"pasted": "Name,Email,Manager\nEva,eva@example.com,jan@example.com"}
        yield office.post(f"{path}/invite-list", table | {"type_id": type_id, "change": ""})
        unclear = {"pasted": "a@example.com,b@example.com,A\nc@example.com,d@example.com,B"}
        yield office.post(f"{path}/invite-list", unclear | {"type_id": type_id})
        everyone = {"pasted": "eva@lumen.example.com", "type_id": type_id, "remove_others": "y"}
        yield (preview := office.post(f"{path}/invite-list", everyone))
        yield preview.submit(preview.html.select("main form button.danger")[-1].text.strip())
        taken = story.seats_of(company.current_term, "accepted")[:2]
        yield office.get(f"{path}?page=2&seat={taken[0].id}&seat={taken[1].id}")
        yield office.post(f"{path}/selection", {"seat": [seat.id for seat in taken]})
        yield office.post(f"{path}/selection/remove", {"seat": [seat.id for seat in taken]})

    def orders(self):
        guest = self.visit()
        yield guest.post("/gift", {"subscription_type": "team_year", "count": "0"})
        order = {"subscription_type": "web_year", "email": "guest@example.com"}
        yield guest.post("/buy/web_year", order | {"email": "guest@gmial.com"})
        yield (placed := guest.post("/buy/web_year", order | {"gateway": "bank_transfer"}))
        for way_out in ("address", "change", "cancel"):
            yield guest.get(f"{placed.url}/{way_out}")
        for name in ("parent", "company"):
            yield self.visit(self.people[name]).get("/")
        yield self.visit(self.people["parent"]).get("/buy/duo_year")
        held = story.buy(self.people["recipient"], "web_year")
        recipient = self.visit(self.people["recipient"])
        yield recipient.get(f"/subscriptions/{held.id}/renew-automatically")
        yield guest.post("/buy/web_year", order | {"gateway": "stripe"})
        yield guest.post("/buy/print_year", {"email": "guest@example.com", "gateway": "stripe"})
        for name in ("zuzana.lipova", "milan.dub"):
            reader = self.visit(users.get(f"{name}@example.com"))
            yield reader.get("/subscriptions")
        yield reader.get("/account/postal-address")

    def ways_out(self):
        guest, staff = self.visit(), self.visit(self.people["staff"])
        yield guest.get("/?discount=WELCOME")
        yield guest.get("/buy/family_year")
        who = {"name": "Gus Guest", "email": "guest@example.com"}
        yield guest.post("/cancel", who | {"kind": "for_cause", "variable_symbol": "a year"})
        yield guest.post("/withdraw", who)
        yield guest.get(story.link_in(Notice.WITHDRAWAL_RECEIVED))
        for sent in db.session.scalars(select(ConsumerRequest)).all():
            yield staff.get(f"/admin/requests/{sent.id}")
        yield story.price_form(staff, "web_year")

    def going_on(self):
        stopped, owing = (users.get(f"{e}@example.com") for e in ("dana.kohut", "igor.rehak"))
        (plan,) = holding.held_by(stopped)
        yield self.visit(stopped).get(f"/subscriptions?why={plan.id}")
        yield self.visit().get("/buy/family_month")
        yield self.visit(owing).get("/subscriptions")
        yield self.visit().get(f"{endings.unsubscribe_url(owing)}?ask")

    def on_invoice(self):
        staff, slow = self.visit(self.people["staff"]), users.get("karol.benda@example.com")
        yield self.visit().get(story.link_in(Notice.QUOTE_SENT, "nora.feld@example.com"))
        (invoice,) = ledger.made_by(slow)
        own = f"/admin/payments/{invoice.id}"
        yield staff.get(f"{own}/write-off")
        yield staff.post(f"{own}/suspend")
        yield self.visit().get(invoice.path)
        yield self.visit(slow).get("/subscriptions")

    def desk(self):
        staff = self.visit(self.people["staff"])
        yield staff.get("/admin/payments/new?subscription_type_code=company_year&is_gift=y")
        for file in (statement.for_awaited_payments(), b"Wann;Wieviel\n2027-03-09;5,00\n"):
            yield staff.post("/admin/bank/", {"file": (io.BytesIO(file), "statement.csv")})
        yield staff.post("/admin/tokens/new", {"name": "Newsletter"})
        late = db.session.scalars(select(Payment).filter_by(problem="undelivered")).one()
        for name in ("greta.lang", "boris.kral"):
            (payment,) = ledger.made_by(users.get(f"{name}@example.com"))
            yield staff.get(f"/admin/payments/{payment.id}")
            yield staff.get(payment.path)
            for act in ("buyer",) if payment.paid_at else ("accept", "edit"):
                yield staff.get(f"/admin/payments/{payment.id}/{act}")
        yield staff.get(f"/admin/payments/{late.id}")
        yield staff.get(f"/admin/payments/{late.id}/refund")
        yield staff.get(f"/admin/customers/{self.people['parent'].id}")
        parent, recipient = self.people["parent"], self.people["recipient"]
        yield staff.post(f"/admin/customers/{parent.id}/zone")
        yield staff.post(f"/admin/customers/{recipient.id}/merge", {"email": parent.email})
        support = self.visit(self.people["support"])
        yield support.get(f"/admin/customers/{self.people['staff'].id}")
        correction = f"/admin/customers/{recipient.id}/address"
        yield support.get(correction)
        yield support.post(correction, {"email": "moved@example.com"})
        approval = story.link_in(Notice.ADDRESS_MOVE_REQUEST)
        yield self.visit().get(approval)
        yield self.visit().post(approval, {"decline": ""})
        yield self.visit().get(approval)
        yield staff.get("/admin/audit/")
        plan = {"kind": "family", "name": "Household", "price": "99", "count": "3", "preview": ""}
        yield staff.post("/admin/types/start", plan | {"length": "1 year", "access": "web"})
        listed = {
            "pasted": "Eva Horká <eva@example.com>\nnot@",
            "subscription_type_code": "web_year",
        }
        yield staff.post("/admin/subscriptions/for-a-list", listed)
        yield (setting_up := staff.get("/account/two-step"))
        secret = setting_up.html.select_one(".link-box input")["value"]
        yield staff.post("/account/two-step", {"code": pyotp.TOTP(secret).now()})

    def bad_day(self):
        now = clock.now()
        charge = {"gateway": "stripe", "charged_at": now, "amount": 990, "currency": "EUR"}
        charge |= {"description": "The Courier 4820174635", "is_tried": True}
        payment = ledger.made_by(self.people["parent"])[0]
        with transaction():
            restores.record([])
            add(LostCharge(**charge, intent_ref="pi_3Q8xT2LkdIwHu7ix0aZ", email="new@example.com"))
            add(LostCharge(**charge, intent_ref="pi_3Q8xT9", is_open=False, payment=payment))
            failed = {
                "table_name": "payments",
                "row_id": payment.id,
                "failures": 3,
                "retry_at": now,
            }
            add(Setback(**failed, job="overdue_invoices", error="KeyError: 'number'"))
        staff = self.visit(self.people["staff"])
        yield staff.get("/admin/")
        yield staff.get("/admin/setbacks/")
        yield staff.post("/admin/restore/", {"last_numbers": "12"})
