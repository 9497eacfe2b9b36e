import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text, update
from sqlalchemy.exc import IntegrityError

from portal.core import schema
from portal.core.db import db
from portal.core.errors import Misconfigured
from portal.core.transactions import transaction
from portal.family.models import Seat
from tests.support import story


def test_the_migrations_build_the_schema_that_the_models_describe(app):
    assert compare_metadata(MigrationContext.configure(db.session.connection()), db.metadata) == []


@pytest.mark.parametrize("breach", [{"status": "accepted"}, {"term_id": 0}])
def test_the_database_refuses_an_impossible_seat(owner, breach):
    story.buy_term(owner)
    with pytest.raises(IntegrityError), transaction():
        db.session.execute(update(Seat.__table__).values(breach))


def test_a_database_from_a_later_version_is_left_alone(app):
    db.session.execute(text("UPDATE alembic_version SET version_num = 'x' || version_num"))
    db.session.commit()
    with pytest.raises(Misconfigured, match="later version"):
        schema.upgrade()
    db.session.execute(text("UPDATE alembic_version SET version_num = substr(version_num, 2)"))
    db.session.commit()
