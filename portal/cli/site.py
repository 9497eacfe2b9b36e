"""The commands that set a site up and serve it: `portal init`, `serve` and `demo`."""

import os
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import click
from flask import Flask

from portal import demo as sample_site
from portal.app import create_app
from portal.cli import server
from portal.core import home, schema
from portal.core.db import db
from portal.core.i18n import _
from portal.core.settings import Settings, load_settings
from portal.jobs.worker import Worker

_port = click.option("--port", default=8000, show_default=True, type=click.IntRange(1, 65535))


@click.command()
def init() -> None:
    """Create the data folder and secret key, and migrate. Run it after each upgrade too."""
    settings = load_settings()
    home.prepare(settings)
    with create_app(settings).app_context():
        schema.upgrade()
        click.echo(_("The site in %(home)s is ready.", home=settings.home))


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True)
@_port
@click.option(
    "--workers",
    type=click.IntRange(1, 256),
    default=min(os.cpu_count() or 1, 4),
    help="Processes.  [default: one for each core, up to 4]",
)
@click.option("--no-jobs", is_flag=True, help="Leave mail and other jobs to `portal worker`.")
def serve(host: str, port: int, workers: int, no_jobs: bool) -> None:
    """Run the production server, and the scheduler in each of its processes."""
    settings = load_settings()
    with create_app(settings).app_context():
        schema.require_current()
        db.engine.dispose()  # Workers must not inherit this process's connections.
        address = server.require_free_port(host, port)
        click.echo(
            _("Serving %(url)s on %(host)s:%(port)s", url=settings.base_url, host=host, port=port)
        )
    load_app = partial(create_app if no_jobs else _app_with_jobs, settings)
    server.run(load_app, address=address, port=port, workers=workers)


def _app_with_jobs(settings: Settings) -> Flask:
    app = create_app(settings)
    Worker(app).start_beside_server()
    return app


@click.command()
@_port
def demo(port: int) -> None:
    """Serve a sample site on loopback. Its data is made afresh, and deleted on exit."""
    address = server.require_free_port("127.0.0.1", port)
    with TemporaryDirectory(prefix="portal-demo-") as folder:
        settings = sample_site.prepare(Path(folder), base_url=f"http://{address}:{port}")
        click.echo(_("The demo is at %(url)s (Ctrl+C stops it)", url=settings.base_url))
        server.run(partial(sample_site.create_app, settings), address=address, port=port, workers=1)
