"""The pool of connections to the database."""

from portal.core.db import db


def test_reads_in_a_row_use_one_connection_and_spare_ones_are_kept_alive(app):
    def next_connection():
        with db.engine.connect() as connection:
            return connection.connection.driver_connection

    with db.engine.connect(), db.engine.connect():
        pass
    first = next_connection()
    assert next_connection() is first
    if db.engine.dialect.name == "postgresql":
        assert first.info.get_parameters()["keepalives_idle"] == "60"
