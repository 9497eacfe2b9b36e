"""A MariaDB that is started for the run, and databases on it in the shape of REMP CRM's."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from urllib.parse import quote

import pymysql
import pytest

from tests.support.servers import free_port, running, wait_for

READERS_PASSWORD = "čítať@1/%"
# Each table also has an id. A "*" marks an index, and `kind_of` gives the columns' types.
TABLES = {
    "users": "email password first_name last_name institution_name uuid role active locale source "
    "note confirmed_at email_validated_at created_at deleted_at",
    "user_meta": "user_id* key value",
    "access_tokens": "user_id* token created_at",
    "countries": "iso_code",
    "addresses": "user_id* type first_name last_name street number city zip country_id "
    "company_name company_id company_tax_id company_vat_id phone_number is_default deleted_at",
    "content_access": "name description",
    "subscription_types": "code name user_label description price length extending_length "
    "length_method_id extension_method_id fixed_start fixed_end active visible no_subscription "
    "next_subscription_type_id trial_periods limit_per_user",
    "subscription_types_meta": "subscription_type_id* key value",
    "subscription_type_content_access": "subscription_type_id* content_access_id",
    "subscription_type_items": "subscription_type_id* name amount vat deleted_at",
    "subscription_type_item_meta": "subscription_type_item_id* key value",
    "subscriptions": "user_id* subscription_type_id* start_time end_time type is_paid "
    "next_subscription_id address_id* created_at updated_at",
    "subscriptions_meta": "subscription_id* key value",
    "payment_gateways": "code",
    "payments": "user_id* variable_symbol amount payment_gateway_id subscription_type_id "
    "subscription_id* status paid_at created_at modified_at subscription_start_at "
    "subscription_end_at note additional_amount additional_type address_id",
    "payment_items": "payment_id* type name count amount vat subscription_type_id",
    "payment_item_meta": "payment_item_id* key value",
    "payment_meta": "payment_id* key value",
    "payment_methods": "user_id external_token",
    "recurrent_payments": "user_id parent_payment_id payment_id* payment_method_id cid "
    "payment_gateway_id subscription_type_id next_subscription_type_id charge_at expires_at "
    "custom_amount state status retries",
    "stripe_checkout_sessions": "payment_id* checkout_session_id",
    "family_subscription_types": "master_subscription_type_id slave_subscription_type_id count "
    "is_paid",
    "family_requests": "code status master_user_id master_subscription_id* subscription_type_id "
    "slave_user_id slave_subscription_id note created_at updated_at opened_at accepted_at "
    "canceled_at expires_at",
    "payment_gift_coupons": "payment_id* email starts_at status sent_at subscription_id "
    "subscription_type_id product_id address_id",
    "product_template_properties": "code",
    "product_properties": "product_id product_template_property_id value",
    "sales_funnels": "name",
}
_NUMBERS = (
    "active visible count length extending_length no_subscription trial_periods limit_per_user "
    "retries"
)


def kind_of(column):
    if column.endswith(("_at", "_time")) or column.startswith("fixed_"):
        return "datetime"
    if column in ("price", "amount", "additional_amount", "vat"):
        return "decimal(10,2)"
    if column == "checkout_session_id":
        return "varchar(255)"
    is_key = column.endswith("_id") and not (column.startswith("company") or "_method_id" in column)
    if is_key or column.startswith("is_") or column in [*_NUMBERS.split(), "payment_method_id"]:
        return "int"
    return {"custom_amount": "float", "note": "text"}.get(column, "varchar(255)")


class Remp:
    """One database. The tests write to it as root, and `url` is for a user who may only read."""

    def __init__(self, port, name):
        self.url = f"mysql://reader:{quote(READERS_PASSWORD, safe='')}@127.0.0.1:{port}/{name}"
        self.cursor = _as_root(port).cursor()
        self.run(f"CREATE DATABASE {name} CHARACTER SET utf8mb4")
        self.run(f"USE {name}")
        self.run("SET sql_mode = ''")  # As on old sites, which have zero dates.
        for table, columns in TABLES.items():
            names = [each.rstrip("*") for each in columns.split()]
            parts = [f"`{name}` {kind_of(name)}" for name in names]
            parts += [f"KEY ({each[:-1]})" for each in columns.split() if each.endswith("*")]
            self.run(f"CREATE TABLE {table} (id int AUTO_INCREMENT KEY, {', '.join(parts)})")

    def run(self, sql, *values):
        self.cursor.execute(sql, values)
        return self.cursor.fetchall()

    def add(self, table, **values):
        self.run(f"INSERT INTO {table} SET {_assigned(values)}", *values.values())
        return self.cursor.lastrowid

    def change(self, table, row_id, **values):
        self.run(f"UPDATE {table} SET {_assigned(values)} WHERE id = %s", *values.values(), row_id)


def _assigned(values):
    return ", ".join(f"`{name}` = %s" for name in values)


def _as_root(port):
    return pymysql.connect(host="127.0.0.1", port=port, user="root", autocommit=True)


@contextmanager
def own_mariadb(*options):
    """Yields a function that makes an empty REMP database."""
    program = shutil.which("mariadbd", path=f"{os.environ['PATH']}:/usr/sbin")
    if not program:
        pytest.skip("MariaDB is not installed")
    with tempfile.TemporaryDirectory(prefix="portal-mariadb-") as folder:
        port, numbers = free_port(), count()
        shared = ["--no-defaults", f"--datadir={Path(folder) / 'data'}", "--debug-no-sync"]
        shared += ["--innodb-flush-method=nosync", "--innodb-file-per-table=0", *options]
        # A starting server deletes the temporary tables that it finds, another server's too.
        shared += [f"--tmpdir={folder}"]
        shared += ["--user=root"] * (os.geteuid() == 0)
        install = ["mariadb-install-db", *shared, "--auth-root-authentication-method=normal"]
        subprocess.run([*install, "--skip-test-db"], check=True)
        listening = [f"--port={port}", "--bind-address=127.0.0.1", f"--socket={folder}/socket"]
        with running([program, *shared, *listening], stderr=subprocess.DEVNULL):

            def connect():
                with suppress(pymysql.OperationalError):
                    return _as_root(port)

            grant = "GRANT SELECT ON *.* TO reader@'127.0.0.1' IDENTIFIED BY %s"
            wait_for(connect).cursor().execute(grant, [READERS_PASSWORD])
            yield lambda: Remp(port, f"remp{next(numbers)}")


@pytest.fixture(scope="session")
def new_remp():
    with own_mariadb() as make:
        yield make
