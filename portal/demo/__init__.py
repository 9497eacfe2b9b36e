"""The sample site that `portal demo` serves.

It is the ordinary application with sample data, and with stand-ins for the card gateway, the mail
server, a company's sign-in and a webhook's receiver. Only `portal demo` builds it, so no production
site has its routes or people. Read `sample.py` first for the data.
"""

from pathlib import Path
from zoneinfo import ZoneInfo

from flask import Flask

from portal import app
from portal.core import home, schema
from portal.core.db import db
from portal.core.length import Length, Unit
from portal.core.settings import Settings
from portal.demo import bank, bar, company_provider, guide, mailbox, newsroom, sample
from portal.jobs.worker import Worker


def prepare(folder: Path, *, base_url: str) -> Settings:
    """Create a site in the folder, fill it with the sample data, and return its settings."""
    # Built without the environment, so that the demo can never reach a real site's database.
    settings = Settings.model_construct(
        home=folder,
        base_url=base_url,
        site_name="The Morning Courier",
        publisher_url=f"{base_url}/demo/guide",
        seller="Morning Courier Ltd (demo)|1 Example Street|811 01 Bratislava",
        seller_country="SK",
        seller_vat_id="SK2020000004",  # Made up, with a right check digit.
        terms_url="https://courier.example.com/terms",
        privacy_url="https://courier.example.com/privacy",
        imprint_url="https://courier.example.com/imprint",
        support_email="help@courier.example.com",
        iban="SK3112000000198742637541",  # The example of the IBAN registry.
        smtp_url="smtp://mailbox.invalid",  # Never dialled: the mailbox stands in for it.
        gateways=bank.GATEWAYS,
        payment_grace=Length(7, Unit.DAY),
        webhooks_allow_private=True,  # The sample's webhook goes to the demo itself.
        timezone=ZoneInfo("Europe/Bratislava"),
    )
    home.prepare(settings)
    with app.create_app(settings).app_context():
        schema.upgrade()
        sample.fill()
        db.session.close()
        db.engine.dispose()
    return settings


def create_app(settings: Settings) -> Flask:
    """Return the ordinary application with the demo's pages added and its worker started."""
    demo = app.create_app(settings)
    for part in (bar, bank, company_provider, guide, mailbox, newsroom):
        demo.register_blueprint(part.blueprint)
    Worker(demo, mailbox.connect).start_beside_server()
    return demo
