"""The staff's pages, on Flask-Admin."""

from flask import Flask
from flask_admin import Admin
from flask_admin.theme import Bootstrap4Theme

from portal.admin.catalog import AccessView, TypeView
from portal.admin.customers import CustomerView
from portal.admin.families import FamilyView
from portal.admin.gifts import GiftView
from portal.admin.home import HomeView
from portal.admin.mail import MailView
from portal.admin.payments import PaymentView
from portal.admin.seats import SeatView
from portal.admin.subscriptions import SubscriptionView


def init_app(app: Flask) -> None:
    admin = Admin(
        app, index_view=HomeView(), theme=Bootstrap4Theme(base_template="staff/layout.html")
    )
    admin.add_views(
        CustomerView(),
        PaymentView(),
        SubscriptionView(),
        FamilyView(),
        SeatView(),
        GiftView(),
        MailView(),
        TypeView(),
        AccessView(),
    )
