"""The staff's pages under /admin, built on Flask-Admin.

Most modules hold the view for one kind of record: its list, its page and the actions on it. The
views call the same operations as the customers' pages in `web/` and the API in `api/`, with a
member of staff as the actor. Read `base.py` first, then `families.py` for a small example.
"""

from collections.abc import Sequence

from flask import Flask
from flask_admin import Admin
from flask_admin.theme import Bootstrap4Theme

from portal.admin.audit import AuditView, action_of, actor_of, changed_values_of
from portal.admin.bank import BankView
from portal.admin.catalog import AccessView, TypeView
from portal.admin.consumer_requests import RequestView
from portal.admin.customers import CustomerView
from portal.admin.delivery_list import DeliveryListView
from portal.admin.discounts import DiscountView
from portal.admin.families import FamilyView
from portal.admin.gifts import GiftView
from portal.admin.home import HomeView
from portal.admin.mail import MailView
from portal.admin.payments import PaymentView
from portal.admin.quotes import QuoteView
from portal.admin.reports import ReportView
from portal.admin.restore import RestoreView
from portal.admin.seats import SeatView
from portal.admin.setbacks import SetbackView
from portal.admin.shop_front import ShopFrontView
from portal.admin.subscriptions import SubscriptionView
from portal.admin.tokens import TokenView
from portal.admin.unpaid_invoices import UnpaidInvoiceView
from portal.admin.webhooks import CallView, EndpointView
from portal.orders.quotes import quoting
from portal.remp.renewals import held_cards


def init_app(app: Flask, api_token_endpoints: Sequence[str]) -> None:
    """Register the admin's views.

    `api_token_endpoints` names the endpoints that an API token can be allowed to call.
    """
    home = HomeView()
    admin = Admin(app, index_view=home, theme=Bootstrap4Theme(base_template="staff/layout.html"))
    app.jinja_env.filters.update(
        audit_action=action_of, audit_actor=actor_of, audit_values=changed_values_of
    )
    views = (
        CustomerView(),
        PaymentView(),
        UnpaidInvoiceView(),
        QuoteView(),
        BankView(),
        SubscriptionView(),
        FamilyView(),
        SeatView(),
        GiftView(),
        DeliveryListView(),
        RequestView(),
        MailView(),
        ReportView(),
        SetbackView(),
        RestoreView(),
        TypeView(),
        ShopFrontView(),
        DiscountView(),
        AccessView(),
        TokenView(api_token_endpoints),
        EndpointView(),
        CallView(),
        AuditView(),
    )
    admin.add_views(*views)
    app.jinja_env.globals.update(
        staff_views=[home, *views],
        unpaid_renewals=quoting.list_unpaid_renewals,
        quoted_renewals=quoting.list_open_renewals,
        count_held_cards=held_cards.count,
        list_held_cards=held_cards.list_all,
    )
