"""Answering a request with an invoice's PDF or XML."""

from flask import Response, abort

from portal.books import invoices, pdf, ubl
from portal.books.models import Invoice
from portal.http.templating import download
from portal.payments.models import Payment


def download_file(invoice: Invoice | None, kind: str) -> Response:
    if invoice is None:
        abort(404)
    return download(pdf.pdf(invoice) if kind == "pdf" else ubl.xml(invoice))


def download_one_of(payment: Payment, invoice_id: int, kind: str) -> Response:
    own = {each.id: each for each in invoices.list_for(payment)}
    return download_file(own.get(invoice_id), kind)
