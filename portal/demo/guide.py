"""The demo's guide page, which shows what no sample person's own pages lead to.

One example is the publisher's side of the paywall.
"""

from flask import Blueprint, Response, render_template, request

from portal.core import urls
from portal.core.output.files import File
from portal.demo import organisations, statement
from portal.demo.mailbox import UNKNOWN_DOMAIN
from portal.demo.sample import PASSWORD
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.http.templating import download
from portal.subscriptions import periods

blueprint = Blueprint("guide", __name__)


@blueprint.get("/demo/guide")
@open_to(Audience.PUBLIC)
def show() -> str:
    return render_template(
        "demo/guide.html",
        access=_access(),
        password=PASSWORD,
        librarian=organisations.LIBRARIAN,
        campus_domain=organisations.CAMPUS_DOMAIN,
        unknown_domain=UNKNOWN_DOMAIN,
    )


@blueprint.get("/demo/statement.csv")
@open_to(Audience.PUBLIC)
def bank_statement() -> Response:
    return download(File("statement.csv", "text/csv", statement.for_awaited_payments()))


@blueprint.get("/demo/article")
@open_to(Audience.PUBLIC)
def article() -> str:
    return render_template("demo/article.html", access=_access(), here=urls.absolute(request.path))


def _access() -> set[str]:
    reader = sessions.visitor()
    running = [each for each in periods.held_by(reader) if each.is_running] if reader else []
    return {code for each in running for code in each.type.access}
