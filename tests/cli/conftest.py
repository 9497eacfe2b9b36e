import pytest
from click.testing import CliRunner

from portal.cli import main


@pytest.fixture
def portal(new_database, tmp_path, monkeypatch):
    """Runs a command on a site of its own, which starts out empty."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PORTAL_DATABASE_URL", new_database())
    return lambda *arguments, **options: CliRunner().invoke(
        main, [str(each) for each in arguments], catch_exceptions=False, **options
    )
