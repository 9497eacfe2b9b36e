"""The import as its operator meets it: the report, mistakes, and a run that is cut short."""

import signal

import pytest
from sqlalchemy import func, select

from portal.accounts.models import Role, User, UserToken
from portal.cli import main
from portal.core.db import db
from portal.remp import payments, source, steps
from tests.remp.conftest import ZONE, empty_the_site, person, without_chance
from tests.remp.old_site import NEXT_YEAR
from tests.support import story
from tests.support.servers import wait_for

pytestmark = pytest.mark.one_database


def test_the_report_names_the_people_whom_the_operator_must_look_after(app, old, command, tmp_path):
    late = old.payment("donor", None, items=[{"type": "gift"}])
    old.coupon(late, "=late@example.com", starts_at="2020-12-24 18:00")
    old.user("stale", {"stripe_customer_id": "cus_stale"})
    paid = old.paid("stale", "web", "stripe_recurrent", ("2020-02-22", "2021-02-22"))[1]
    stale = old.card("stale", "web", paid, charge_at="2021-02-22")
    new_home = old.add("addresses", user_id=old.users["pavol"], type="print", city="Poprad")
    old.subscription("pavol", "paper", NEXT_YEAR, address_id=new_home)
    old.add("addresses", user_id=old.users["jana"], type="print", city="Poprad")

    text = command(old.url, "--timezone", "Europe/Prague", "--rows", tmp_path / "rows.csv").stdout
    for_information, to_look_into = text.split("== To look into ==")
    assert f"REMP has not charged it since.\n  {stale} stale@example.com\n" in for_information
    for line in (
        "=late@example.com (2020-12-24)",
        f"{new_home} pavol@example.com (users {old.users['pavol']}, 2027-06-01)",
        f"A part of the address is missing.\n  {new_home + 1} jana@example.com",
        "billing@example.com (sub_1)",
        "trial (next_subscription_type_id)",
        "Set PORTAL_TIMEZONE=Europe/Prague",
    ):
        assert line in to_look_into
    assert ",'=late@example.com," in (tmp_path / "rows.csv").read_text()

    with app.app_context():
        app.test_cli_runner().invoke(main, ["users", "set-role", "boss@example.com", "admin"])
    assert (person("boss").role, person("boss").id) == (Role.ADMIN, old.users["boss"])


def test_the_dashboard_advises_against_the_worker_until_it_has_run_after_an_import(
    old, move, visit, time
):
    def advice():
        return visit(clerk).get("/admin/").texts("#attention li")[0]

    story.work()
    time.set("2027-03-16 09:00")
    move("--dry-run")
    clerk = story.person("clerk@example.com", role=Role.SUPPORT)
    assert "gone quiet" in advice()
    move()
    assert "Keep it off while REMP runs" in advice()
    time.passes(hours=1)
    assert story.work() == []
    time.passes(days=1)
    assert "gone quiet" in advice()


def test_a_row_that_the_portal_refuses_stops_no_other(old, move, monkeypatch):
    add = payments._add
    monkeypatch.setattr(
        payments,
        "_add",
        lambda batch, item, *rest: (
            1 / 0 if item.id == old.ids.refunded else add(batch, item, *rest)
        ),
    )
    assert move()["tables"]["payments"]["left"] == 2
    monkeypatch.undo()
    assert move()["tables"]["payments"] | {"adjusted": 0, "brought": 0} == {
        "left": 1,
        "written_now": 1,
        "adjusted": 0,
        "brought": 0,
    }


def test_a_mistaken_command_says_why_and_writes_nothing(app, new_remp, command):
    remp = new_remp()
    remp.run("DROP TABLE content_access")
    with story.unchanged():
        for arguments, said in (
            ((remp.url, "--timezone", "Bratislava"), "Give a time zone"),
            (("postgresql://127.0.0.1/crm", *ZONE), "Give a URL"),
            (("mysql://reader:secret@127.0.0.1/x@127.0.0.1/crm", *ZONE), "Percent-encode"),
            ((remp.url.replace("reader:", "reader:secret"), *ZONE), "Access denied"),
            ((remp.url, *ZONE), "it has no content_access.name"),
            ((remp.url, *ZONE, "--take-over-cards"), "Stripe's keys"),
        ):
            result = command(*arguments)
            assert (result.exit_code, said in result.stderr, "secret" in result.output) == (
                1,
                True,
                False,
            )


def test_several_batches_in_a_commit_give_the_same_site(old, move, monkeypatch):
    move()
    whole = without_chance()
    empty_the_site()
    for module in (source, steps):
        monkeypatch.setattr(module, "BATCH", 4)
    monkeypatch.setattr(steps, "_COMMITS_OF_A_STEP", 3)
    move()
    assert without_chance() == whole
    old.remp.run("DELETE FROM access_tokens WHERE id MOD 4 = 1")
    assert {each["written_now"] for each in move()["tables"].values()} == {0}
    assert story.count_of(UserToken) == 39 - 9


def test_killed_part_way_and_run_again_it_gives_the_same_site(
    app, old, real_time, move, start_portal
):
    old.remp.run(
        "INSERT INTO users (id, email, password) SELECT seq, CONCAT('r', seq, '@example.com'), '' "
        "FROM seq_1000_to_6999"
    )
    move()
    clean = without_chance()
    empty_the_site()
    process = start_portal("import", "remp", old.url, *ZONE)

    def users_so_far():
        db.session.rollback()
        return db.session.scalar(select(func.count(User.id)))

    wait_for(users_so_far)
    process.send_signal(signal.SIGKILL)
    process.wait()
    assert 0 < len(story.everything()["imported_rows"]) < len(clean["imported_rows"])
    move()
    assert without_chance() == clean
