import pytest
import schemathesis
from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from portal.accounts import tokens
from portal.api import API_TOKEN_ENDPOINTS
from portal.core.db import db
from portal.core.transactions import transaction
from tests.support import story

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.mark.slow
@pytest.mark.one_database("postgresql")
def test_generated_requests_cause_no_crash_and_no_answer_outside_the_schema(app, owner, ann, api):
    term = story.buy_term(owner, "team_year", 30)
    story.join(term, ann)
    # Values that exist, so that requests get past the look-ups.
    real = {
        "email": [owner.email, ann.email],
        "code": [seat.code for seat in story.seats_of(term)],
        "subscription_type_code": ["web_year", "team_year", "company_year", "family_year"],
        "variable_symbol": [story.order(ann, "web_year").variable_symbol],
        "id": [term.subscription_id],
        "password": [story.PASSWORD],
    }

    def own_context(environ, start_response):
        with app.app_context():
            return app(environ, start_response)

    schema = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", own_context)
    operations = [each.ok() for each in schema.get_all_operations()]
    succeeded = set()
    for operation in operations:
        name = operation.path.removeprefix("/api/v1").strip("/")
        with transaction():
            token = api.token if name in API_TOKEN_ENDPOINTS else tokens.issue(owner)
        cases = st.one_of([operation.as_strategy(mode) for mode in GenerationMode])

        @seed(1)
        @settings(max_examples=30, deadline=None, database=None, suppress_health_check=HealthCheck)
        @given(case=cases, chance=st.randoms(use_true_random=False))
        def attempt(token, name, case, chance):
            if isinstance(case.body, dict):
                for field in real.keys() & case.body.keys():
                    if chance.random() < 0.8:
                        case.body[field] = chance.choice(real[field])
            db.session.commit()
            answer = case.call_and_validate(
                headers={"Authorization": f"Bearer {token}"}, checks=CHECKS
            )
            if answer.status_code == 200:
                succeeded.add(name)

        attempt(token, name)
    assert len(succeeded) >= 10


@pytest.mark.one_database
def test_the_reference_has_every_endpoint_and_needs_no_other_host(app, visit):
    page = visit().get("/api/docs")
    for endpoint in app.view_functions:
        if endpoint.startswith("api:"):
            assert endpoint.removeprefix("api:") in page.text
    addresses = [each.get("src") or each["href"] for each in page.html.select("[src], link")]
    assert all(address.startswith("/static/") for address in addresses)
