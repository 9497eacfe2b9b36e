"""The staff's pages under /admin, built on Flask-Admin.

Most modules hold the view for one kind of record: its list, its page and the actions on it. The
views call the same operations as the customers' pages in `web/` and the API in `api/`, with a
member of staff as the actor. Read `base.py` first, then `families/views.py` for a small example.
"""

from collections.abc import Sequence

from flask import Flask
from flask_admin import Admin
from flask_admin.theme import Bootstrap4Theme

from portal.admin.catalog.discounts import DiscountView
from portal.admin.catalog.shop_front import ShopFrontView
from portal.admin.catalog.views import AccessView, TypeView
from portal.admin.customers.cancellations import RequestView
from portal.admin.customers.delivery_list import DeliveryListView
from portal.admin.customers.gifts import GiftView
from portal.admin.customers.plans import PlanView
from portal.admin.customers.subscriptions import SubscriptionView
from portal.admin.customers.views import CustomerView
from portal.admin.families.seats import SeatView
from portal.admin.families.views import CompanyView, FamilyView
from portal.admin.home import HomeView
from portal.admin.payments.bank import BankView
from portal.admin.payments.quotes import QuoteView
from portal.admin.payments.reports import ReportView
from portal.admin.payments.retention import RetentionView
from portal.admin.payments.unpaid_invoices import UnpaidInvoiceView
from portal.admin.payments.views import PaymentView
from portal.admin.system.audit import AuditView, action_of, actor_of, changed_values_of
from portal.admin.system.mail import MailView
from portal.admin.system.restore import RestoreView
from portal.admin.system.setbacks import SetbackView
from portal.admin.system.tokens import TokenView
from portal.admin.system.webhooks import CallView, EndpointView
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
        PlanView(),
        FamilyView(),
        CompanyView(),
        SeatView(),
        GiftView(),
        DeliveryListView(),
        RequestView(),
        MailView(),
        ReportView(),
        RetentionView(),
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
