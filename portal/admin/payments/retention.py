"""The figures that a publisher steers by: recurring revenue, churn, and who goes on to pay."""

from typing import Any

from flask_admin import expose

from portal.admin.base import PageView
from portal.admin.payments.reports import PeriodForm, usual_periods
from portal.backoffice import recurring_revenue, retention
from portal.catalog import lookup
from portal.core import lanes
from portal.core.i18n import lazy
from portal.http import labels
from portal.http.audience import Audience
from portal.http.forms.base import errors_on

_COMMENTS_SHOWN = 20


class RetentionView(PageView):
    audience = Audience.ADMIN
    slug = "retention"
    title = lazy("Recurring revenue")
    section = "reports"

    @expose("/")
    def index(self) -> str:
        form = PeriodForm()
        found: dict[str, Any] = {}
        if form.validate():
            with errors_on(form):
                days = form.period()
                lanes.DOWNLOADS.enter()
                recurring = recurring_revenue.report(days)
                by_type = sorted(recurring.churn_by_type.items())
                found = {
                    "figures": recurring.figures(),
                    "churn": [(lookup.get_by_id(type_id), each) for type_id, each in by_type],
                    "conversions": retention.conversions(days),
                    "reasons": retention.count_reasons(days),
                    "comments": retention.list_comments(days, limit=_COMMENTS_SHOWN),
                }
        return self.render(
            "staff/retention.html", form=form, usual=usual_periods(), names=labels.FIGURES, **found
        )
