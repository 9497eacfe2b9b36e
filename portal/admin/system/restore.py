"""The admin's page for what a restore from a backup has left in doubt."""

from flask import abort, flash, redirect, url_for
from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import select
from wtforms import BooleanField, StringField

from portal.admin.base import PageView
from portal.billing import restores
from portal.billing.models import LostCharge, Restore
from portal.core import clock
from portal.core.db import db
from portal.core.errors import blaming
from portal.core.i18n import _, lazy
from portal.core.transactions import lock, transaction
from portal.http.audience import Audience
from portal.http.forms.base import Form, errors_on
from portal.http.templating import page_of


class RestoreForm(Form):
    last_numbers = StringField(
        lazy("The last numbers that went out before the restore"),
        description=lazy(
            "The last invoice, and the last credit note if there was one, with a space between. "
            "Leave this empty only if none went out after the backup."
        ),
    )
    is_compared = BooleanField(lazy("I have compared the charges myself. Let the renewals go on."))


class RestoreView(PageView):
    audience = Audience.ADMIN
    slug = "restore"
    title = lazy("After the restore")

    def is_visible(self) -> bool:
        return False  # The overview leads here while anything is left to do.

    @expose("/", methods=("GET", "POST"))
    def index(self) -> ResponseReturnValue:
        restore = restores.find()
        if restore is None:
            return redirect(url_for("admin.index"))
        form = RestoreForm(data={"last_numbers": " ".join(restore.last_numbers)})
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    _save(restore, form)
                flash(_("The changes are saved."))
                return redirect(url_for(".index"))
        open_first = select(LostCharge).order_by(~LostCharge.is_open, LostCharge.charged_at)
        return self.render(
            "staff/restore.html",
            restore=restore,
            form=form,
            charges=page_of(open_first.order_by(LostCharge.id)),
            reused=restores.list_reused_numbers(restore),
        )

    @expose("/charges/<id:row_id>/dealt-with", methods=("POST",))
    def close(self, row_id: int) -> ResponseReturnValue:
        charge = db.session.get(LostCharge, row_id) or abort(404)
        with transaction():
            lock(charge)
            charge.close()
        flash(_("The changes are saved."))
        return redirect(url_for(".index"))


def _save(restore: Restore, form: RestoreForm) -> None:
    with blaming("last_numbers"):
        numbers = (form.last_numbers.data or "").replace(",", " ").split()
        restores.state_last_numbers(restore, numbers)
    if form.is_compared.data:
        restores.release(restore, restore.uncompared)
    restore.seen_at = clock.now()
