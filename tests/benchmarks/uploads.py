"""The peak memory of the process that takes an upload, with a fresh process for each file.

`UPLOADS=camt` runs only the figures that have this in their name.
"""

import os
import re
import resource
import subprocess
from contextlib import contextmanager
from functools import partial

from portal.accounts import tokens
from portal.accounts.models import Role, User
from portal.catalog.models import MAX_SEATS
from portal.core.db import db
from portal.core.transactions import transaction
from tests.benchmarks import commands, costly_files
from tests.benchmarks.costly_files import ANNA, MB, READ, WIDE, noise
from tests.benchmarks.figures import Figure
from tests.benchmarks.sites import largest_worker, serving, settle, workers_of
from tests.support import story
from tests.support.servers import browser, submit

# A process that goes wrong then fails, and does not take the machine's memory.
ADDRESS_SPACE = (3 * 2**30, 3 * 2**30)
STAFF = "staff@example.com"
LIST_PAGE = "/families/1/invite-list"
BANK_PAGE = "/admin/bank/"
TOO_MANY_FOR_THE_PAGE = "This page takes"


def uploads(sites):
    site = Site(sites)
    for name, send, build, expected in cases(site):
        if re.search(os.environ.get("UPLOADS", ""), name):
            answer, peak = send(build())
            assert re.search(expected, answer), f"{name}: {answer[-2000:]}"
            yield Figure(name, peak, None, "MB", at_most=300)


def cases(site):
    for name, build, expected in costly_files.LISTS:
        yield f"List page: {name}", partial(site.upload, LIST_PAGE), build, expected
        yield f"List API: {name}", site.invite_list, build, expected
    for name, build, expected in costly_files.STATEMENTS:
        on_the_page = f"{expected}|{TOO_MANY_FOR_THE_PAGE}" if expected == READ else expected
        yield f"Bank page: {name}", partial(site.upload, BANK_PAGE), build, on_the_page
        yield (
            f"Bank command: {name}",
            partial(site.command, "bank import --dry-run"),
            build,
            expected,
        )
    for name, build, expected in costly_files.CATALOGS:
        yield f"Catalog: {name}", partial(site.command, "catalog load"), build, expected
    for name, build, expected in costly_files.JSON_BODIES:
        yield f"JSON: {name}", site.create_payment, build, expected
    attach = partial(site.upload, "/admin/gifts/attachment")
    yield "Gift attachment: the largest", attach, lambda: b"%PDF-" + noise(5 * MB - 2000), "saved"
    yield from form_cases(site)
    # Last, since what they write stays.
    yield "List API: inviting the most people", site.fill_a_family, most_people, '"invited"'
    importing = partial(site.command, "bank import --json")
    yield (
        "Bank command: importing the fullest camt",
        importing,
        costly_files.fullest_camt,
        "entries",
    )


def most_people():
    return costly_files.lines(
        MAX_SEATS, lambda n: f"Ján Novák {n};p{n}@example.com", "Name;Email\n"
    )


def form_cases(site):
    def as_field(name):
        return lambda text: site.post(LIST_PAGE, files={name: (None, text)})

    def as_body(content_type):
        return lambda body: site.post(BANK_PAGE, body, headers={"Content-Type": content_type})

    def pasted():
        return f"{ANNA},{WIDE}\n" + ("x" * 999 + "\n") * 32_000

    multipart = as_body("multipart/form-data; boundary=b")
    part = b'--b\r\nContent-Disposition: form-data; name="a"\r\n'
    urlencoded = as_body("application/x-www-form-urlencoded")
    yield "Form: the longest pasted list", as_field("pasted"), pasted, ANNA
    yield "Form: a huge message", as_field("message"), lambda: WIDE + '"' * 31 * MB, "1 MB of text"
    yield "Form: millions of fields", urlencoded, lambda: b"a&" * 60 * MB, "limit is 1 MB"
    yield (
        "Form: millions of parts",
        multipart,
        lambda: (part + b"\r\n\r\n") * 2 * MB,
        "1 MB of text",
    )
    yield "Form: millions of headers", multipart, lambda: part + b"a:\r\n" * 30 * MB, "1 MB of text"


class Site:
    """Each way in returns the answer's text and the peak of the process that gave it."""

    def __init__(self, sites):
        self.app = sites.new(1)
        with self.app.app_context():
            staff = story.person(STAFF, role=Role.ADMIN)
            story.buy(staff, "team_year", 10)
            self.api_token = story.api_token(allows_all=True)
            with transaction():
                self.user_token = tokens.issue(staff)
            settle()
        # Only once, since hashing the password has a peak of its own.
        self.staff = browser()
        self.staff.headers["Connection"] = "close"
        with self._served() as (root, _peak):
            submit(self.staff, f"{root}/login", {"email": STAFF, "password": story.PASSWORD})

    @contextmanager
    def _served(self):
        with serving(self.app, workers=1) as (port, server):
            for worker in workers_of(server):
                resource.prlimit(worker, resource.RLIMIT_AS, ADDRESS_SPACE)
            yield f"http://127.0.0.1:{port}", partial(largest_worker, server, "VmHWM")

    def upload(self, path, file):
        return self.post(path, files={"file": ("file", file)})

    def post(self, path, body=None, **options):
        """Post a page's form, or else the body. A file that the answer carries is sent back."""
        staff = self.staff
        with self._served() as (root, peak):
            if body:
                return staff.post(root + path, body, **options).text, peak()
            page = submit(staff, root + path, {}, **options).text
            if carried := re.search('name="packed" value="([^"]+)"', page):
                again = {"packed": (None, carried[1])}
                url = root + path + ("/choices" if path == LIST_PAGE else "")
                token = re.search('name="csrf_token"[^>]* value="([^"]+)"', page)[1]
                assert staff.post(url, {"csrf_token": token}, files=again).status_code == 200
            return page, peak()

    def invite_list(self, file):
        return self._call("family/invite-list?dry_run=1", self.user_token, file)

    def fill_a_family(self, file):
        with self.app.app_context():
            story.buy(db.session.get(User, 1), "team_year", MAX_SEATS)
            settle()
        return self._call("family/invite-list", "t1", file)

    def create_payment(self, body):
        return self._call("payments/create", self.api_token, body)

    def _call(self, name, token, body):
        with self._served() as (root, peak), browser() as client:
            headers = {"Authorization": f"Bearer {token}"}
            return client.post(f"{root}/api/v1/{name}", body, headers=headers).text, peak()

    def command(self, words, file):
        done = commands.run(
            self.app,
            *words.split(),
            "-",
            input=file,
            stdout=subprocess.PIPE,
            preexec_fn=partial(resource.setrlimit, resource.RLIMIT_AS, ADDRESS_SPACE),
        )
        return (done.stdout + done.stderr).decode(), commands.peak_of(done)
