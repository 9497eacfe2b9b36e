"""Another site on loopback: it receives webhooks, or serves one page."""

from threading import Thread, local

import pytest
from werkzeug import Request, Response
from werkzeug.serving import make_server

from tests.support.servers import free_port


class OtherSite:
    def __init__(self):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.requests = []
        self.current = local()  # Its `request` is the one that this thread is answering.
        self.answer = lambda: Response(status=204)
        self._server = None

    def start(self):
        @Request.application
        def site(request):
            self.current.request = (request.path, request.get_data(), dict(request.headers))
            self.requests.append(self.current.request)
            self.cookies = request.cookies
            return self.answer()

        self._server = make_server("127.0.0.1", self.port, site, threaded=True)
        Thread(target=self._server.serve_forever, args=[0.02]).start()

    def stop(self):
        if self._server:
            self._server.shutdown()
            self._server.server_close()
        self._server = None


@pytest.fixture
def other_site():
    site = OtherSite()
    site.start()
    yield site
    site.stop()
