"""Two servers and two workers on one database, each with a data folder of its own."""

import os
import signal
from contextlib import suppress

import pytest

from tests.support.servers import call, free_port, wait_for


class Machines:
    def __init__(self, start_portal, folder, smtp):
        self.start_portal, self.folder, self.smtp = start_portal, folder, smtp
        self.ports = [free_port(), free_port()]
        servers = [["serve", "--port", port, "--workers", 1, "--no-jobs"] for port in self.ports]
        self.commands = [*servers, ["worker"], ["worker"]]
        self.processes = [self._start(number) for number in range(4)]
        wait_for(self.are_back)

    def _start(self, number):
        home = self.folder / f"machine{number}"
        variables = {"PORTAL_HOME": str(home), "PORTAL_SMTP_URL": self.smtp.url}
        return self.start_portal(*self.commands[number], **variables)

    def crash(self, number):
        """Kill one, and start it again as its service manager would."""
        os.killpg(self.processes[number].pid, signal.SIGKILL)
        self.processes[number].wait()
        self.processes[number] = self._start(number)

    def are_back(self):
        for number, process in enumerate(self.processes):
            if process.poll():  # It found no database when it started.
                self.processes[number] = self._start(number)
        with suppress(OSError):
            return all(call(port, "GET", "/healthz")[0] == 200 for port in self.ports)


@pytest.fixture
def machines(start_portal, tmp_path, smtp):
    return Machines(start_portal, tmp_path, smtp)
