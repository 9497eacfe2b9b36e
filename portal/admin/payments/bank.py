"""The staff's pages for bank statements: upload, preview, and the transfers that wait."""

from collections import Counter
from typing import IO

from flask import Response, abort, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue
from flask_admin import expose

from portal.admin.base import PageView
from portal.admin.payments.money_pages import effect_of_reversing
from portal.admin.payments.statement_forms import COLUMN_NAMES, LayoutForm, StatementForm
from portal.backoffice import audit
from portal.bank import allocating, duplicates, importing, saved_layouts, waiting
from portal.bank.formats import reading
from portal.bank.formats.layouts import LayoutNeeded
from portal.bank.models import Transfer
from portal.core import money
from portal.core.db import MAX_ID, db
from portal.core.errors import Invalid, PortalError
from portal.core.i18n import _, lazy
from portal.core.output import formats
from portal.core.transactions import transaction
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.http.forms import packed_files
from portal.http.forms.base import Form, errors_on
from portal.http.labels import label
from portal.http.protection import takes_file
from portal.http.templating import page_of
from portal.payments import ledger

# More would outlast a proxy's patience. The command has no such limit.
MAX_ENTRIES = 2000


class BankView(PageView):
    slug = "bank"
    title = lazy("Bank")

    @expose("/", methods=("GET", "POST"))
    @takes_file(packed_files.form_megabytes(reading.MAX_MEGABYTES))
    def index(self) -> ResponseReturnValue:
        form = StatementForm()
        if form.is_submitted():
            with errors_on(form), form.content() as file:
                try:
                    return self._preview_or_import(file)
                except LayoutNeeded as question:
                    return self._page(
                        "columns", file, form=LayoutForm.asking(question), question=question
                    )
                except Invalid as error:
                    raise Invalid(error.message, field="file") from None
        transfers = page_of(waiting.select_all(), size=25)
        suggestions = {each: waiting.suggest(each) for each in transfers}
        return self.render(
            "staff/bank.html", form=form, transfers=transfers, suggestions=suggestions
        )

    def _preview_or_import(self, file: IO[bytes]) -> ResponseReturnValue:
        if fingerprint := request.form.get("fingerprint", "")[:64]:
            with transaction():
                saved_layouts.remember(fingerprint, LayoutForm().layout())
        found = reading.read(
            file, saved_layouts.remembered(), choose_again="columns" in request.form
        )
        statements, warnings = importing.of_own_account(found, must_have_one=True)
        if sum(len(each.entries) for each in statements) > MAX_ENTRIES:
            raise Invalid(
                _(
                    "This page takes %(max)s entries at most. For more, run: portal bank import",
                    max=formats.number(MAX_ENTRIES),
                )
            )
        dry_run = "confirm" not in request.form
        outcomes = importing.run(statements, by=sessions.staff(), dry_run=dry_run)
        counts = Counter(each.result for each in outcomes)
        if dry_run:
            used = (column for each in statements for column in each.columns.items())
            columns = [(COLUMN_NAMES[name], heading) for name, heading in dict.fromkeys(used)]
            return self._page(
                "preview",
                file,
                outcomes=outcomes,
                counts=counts,
                warnings=warnings,
                columns=columns,
            )
        summary = ", ".join(f"{label(result)}: {count}" for result, count in counts.items())
        return _back(f"{_('The statement is imported.')} {summary}")

    def _page(self, name: str, file: IO[bytes], **variables: object) -> Response:
        return packed_files.page_carrying(
            file, lambda packed: self.render(f"staff/bank_{name}.html", packed=packed, **variables)
        )

    @expose("/<id:row_id>/assign", methods=("POST",))
    def assign(self, row_id: int) -> ResponseReturnValue:
        transfer = db.session.get(Transfer, row_id) or abort(404)
        symbol = "".join(request.form.get("variable_symbol", "").split()).lstrip("0")
        typed = request.form.get("amount", "").strip()
        seen = request.form.get("rest", type=int)
        try:
            payment = ledger.get(symbol)
            amount = money.parse(typed) if typed else None
            audit.concerns(payment)
            with transaction():
                allocating.assign(
                    transfer, payment, by=sessions.staff(), amount=amount, rest_seen=seen
                )
        except PortalError as error:
            return _back(error.message, "bad")
        message = _(
            "The money is recorded on payment %(symbol)s: %(status)s.",
            symbol=symbol,
            status=label(payment.status),
        )
        if transfer.rest:
            rest = formats.amount(transfer.rest, transfer.currency)
            message += " " + _("%(amount)s of the transfer still waits.", amount=rest)
        return _back(message)

    @expose("/dismiss", methods=("GET", "POST"))
    def dismiss(self) -> ResponseReturnValue:
        ids = [each for each in request.args.getlist("id", type=int)[:100] if 0 < each <= MAX_ID]
        form = Form()
        if form.validate_on_submit():
            with transaction():
                waiting.dismiss(ids)
            return _back(_("The changes are saved."))
        warning = _(
            "No money is recorded, and who sent it and why is forgotten. Importing it again does "
            "not bring it back."
        )
        heading = (
            _("Dismiss this transfer?")
            if len(ids) == 1
            else _("Dismiss the transfers on this page?")
        )
        return self.ask(heading, form, button=_("Dismiss"), warning=warning)

    @expose("/<id:row_id>/take-back", methods=("GET", "POST"))
    @open_to(Audience.ADMIN)
    def take_back(self, row_id: int) -> ResponseReturnValue:
        reversal = db.session.get(Transfer, row_id) or abort(404)
        form = Form()
        if reversal.amount > 0 or reversal.earlier is None:
            abort(404)
        if not (receipts := allocating.list_to_take_off(reversal)):
            return _back(_("This money is on no payment any more."), "bad")
        audit.concerns(receipts[0].payment)
        is_recorded = all(
            duplicates.list_recorded_by_hand(each.payment, reversal, -each.amount)
            for each in receipts
        )
        if form.validate_on_submit():
            with errors_on(form):
                has_more = True
                while has_more:
                    with transaction():
                        has_more = allocating.take_off_next(reversal, by=sessions.staff())
                if is_recorded:
                    return _back(_("This money was recorded by hand."))
                return _back(_("The opposite movement is recorded."))
        symbols = ", ".join(dict.fromkeys(each.payment.variable_symbol for each in receipts))
        heading = _("Take this money off payment %(symbol)s?", symbol=symbols)
        warning = " ".join(dict.fromkeys(map(effect_of_reversing, receipts)))
        if is_recorded:
            warning = _("Its refund is recorded already, so this only takes it off the list.")
        return self.ask(heading, form, button=_("Reverse"), warning=warning)


def _back(message: str, category: str = "message") -> ResponseReturnValue:
    flash(message, category)
    return redirect(url_for(".index"))
