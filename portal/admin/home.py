"""The admin's start page, with figures and what needs attention, and the search results."""

from flask import redirect, request
from flask.typing import ResponseReturnValue
from flask_admin import AdminIndexView, expose
from sqlalchemy import select
from sqlalchemy.orm import joinedload

from portal.admin import search_box
from portal.backoffice import checklist, dashboard_figures, dashboard_warnings
from portal.catalog import pitfalls
from portal.core.db import db
from portal.core.i18n import lazy
from portal.http.audience import Audience
from portal.payments.models import Payment, PaymentStatus


class HomeView(AdminIndexView):
    audience = Audience.SUPPORT

    def __init__(self) -> None:
        super().__init__(name=lazy("Overview"))
        self.static_folder = None  # Flask-Admin's scripts and styles are not used.

    @expose("/")
    def index(self) -> str:
        pending = db.session.scalars(
            select(Payment)
            .where(Payment.status == PaymentStatus.PENDING)
            .options(joinedload(Payment.user))
            .order_by(Payment.id.desc())
            .limit(10)
        )
        return self.render(
            "staff/home.html",
            pending=pending.all(),
            checklist=checklist.current(),
            pitfalls=pitfalls.list_warnings(),
            attention=dashboard_warnings.current(),
            figures=dashboard_figures.current(),
        )

    @expose("/search")
    def search(self) -> ResponseReturnValue:
        """Show what the search box found, or go straight to the result if there is only one."""
        words = request.args.get("q", "").strip()
        found = search_box.search_everything(words)
        if len(found) == 1:
            return redirect(found[0].url)
        return self.render("staff/search.html", words=words, found=found)
