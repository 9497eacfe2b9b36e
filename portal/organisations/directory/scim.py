"""SCIM 2.0 for users. `scim2-server` does the protocol, and this stores what it is told.

Only the attributes of `User` below are kept. A directory sends many more, a password among them,
and those are dropped. `colleagues` does what a change means for the seats.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any

import scim2_models as scim
from scim2_models.path import expressions
from scim2_server.handler import ScimHandler
from scim2_server.requests import ScimRequest
from scim2_server.responses import ScimResponse
from scim2_server.service import ScimService
from scim2_server.storage import ScimStorage, SearchPage
from sqlalchemy import ColumnElement, and_, func, select, true

from portal.catalog.models import MAX_SEATS
from portal.core import clock
from portal.core.db import MAX_ID, db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.sql import add
from portal.core.text import is_storable, parse_email
from portal.organisations.directory import colleagues, connection
from portal.organisations.models import ID_LENGTH, Colleague, Organisation

_MOST_COLLEAGUES = 2 * MAX_SEATS  # Leavers stay listed.
_MOST_TERMS = 10  # Of a filter.
_LONGEST_RESOURCE = 5000  # In characters of JSON.


class Email(scim.ComplexAttribute):
    """As the library's own, but its type is any word. That one fails on a word that it lacks."""

    value: str | None = None
    display: str | None = None
    type: str | None = None
    primary: bool | None = None


class User(scim.Resource[Any]):
    """A person in a company's directory."""

    __schema__ = scim.User.__schema__

    user_name: Annotated[str | None, scim.Uniqueness.server, scim.Required.true] = None
    name: scim.Name | None = None
    display_name: str | None = None
    active: bool | None = None
    emails: list[Email] | None = None


_SERVICE = ScimService(
    scim.ScimProvider(
        models=[User],
        config=scim.ServiceProviderConfig(
            patch=scim.Patch(supported=True),
            filter=scim.Filter(supported=True, max_results=200),
            bulk=scim.Bulk(supported=False, max_operations=0, max_payload_size=0),
            change_password=scim.ChangePassword(supported=False),
            sort=scim.Sort(supported=False),
            etag=scim.ETag(supported=False),
            authentication_schemes=[
                scim.AuthenticationScheme(
                    type=scim.AuthenticationScheme.Type.oauthbearertoken,
                    name="Bearer token",
                    description="The token from the page “Company sign-in and directory”.",
                )
            ],
        ),
        # Entra and Okta both send what the strict defaults refuse.
        policy=scim.ScimPolicy(
            unknown=scim.ScimPolicy.Unknown.ignore,
            unmatched_path_filter=scim.ScimPolicy.UnmatchedPathFilter.create,
            remove_value_as_filter=scim.ScimPolicy.RemoveValue.apply,
        ),
    )
)


def handle(
    organisation: Organisation,
    method: str,
    path: str,
    query: Mapping[str, str],
    headers: Mapping[str, str],
    body: bytes,
) -> ScimResponse:
    """Answer a request within one organisation, or raise `Refused`. A change needs its lock."""
    request = ScimRequest(method, connection.url(), path, query, headers, body)
    try:
        return ScimHandler(_SERVICE, _Storage(organisation)).handle(request)
    except scim.SCIMException as error:
        told = _SERVICE.error_of(error)
        raise connection.Refused(told.detail or str(error), error.status, told.scim_type) from None


class _Storage(ScimStorage):
    """One organisation's colleagues. Every query starts from `_own`, so none reaches another's."""

    def __init__(self, organisation: Organisation) -> None:
        self._organisation = organisation
        self._own = select(Colleague).filter_by(family_id=organisation.family_id)

    def get(
        self, resource_type: scim.ResourceType, resource_id: str, *, response_parameters: Any = None
    ) -> User:
        return _as_resource(self._get(resource_id))

    def search(
        self,
        resource_types: list[scim.ResourceType],
        search_request: scim.SearchRequest[Any],
        *,
        position: Any = None,
    ) -> SearchPage:
        wanted = search_request.filter
        found = self._own.where(_condition(wanted.ast) if wanted else true())
        skipped = min(max((search_request.start_index or 1) - 1, 0), MAX_ID)
        page = found.order_by(Colleague.id).offset(skipped).limit(search_request.count)
        total = db.session.scalar(found.with_only_columns(func.count(Colleague.id)))
        return SearchPage(total, [_as_resource(each) for each in db.session.scalars(page)])

    def create(self, resource_type: scim.ResourceType, resource: Any) -> User:
        count = db.session.scalars(self._own.with_only_columns(func.count(Colleague.id))).one()
        if count >= _MOST_COLLEAGUES:
            most = formats.number(_MOST_COLLEAGUES)
            raise Invalid(_("A directory can list %(max)s people. Delete some who left.", max=most))
        colleague = Colleague(family_id=self._organisation.family_id)
        return self._save(colleague, resource, is_active=resource.active is not False)

    def update(
        self,
        resource_type: scim.ResourceType,
        resource: Any,
        *,
        expected_version: str | None = None,
    ) -> User:
        colleague = self._get(resource.id)
        is_active = bool(colleague.active_since) if resource.active is None else resource.active
        return self._save(colleague, resource, is_active=is_active)

    def delete(
        self,
        resource_type: scim.ResourceType,
        resource_id: str,
        *,
        expected_version: str | None = None,
    ) -> None:
        colleagues.remove(self._organisation, self._get(resource_id))

    def _get(self, code: str) -> Colleague:
        colleague = db.session.scalar(self._own.filter_by(code=code))
        if colleague is None:
            raise scim.NotFoundException(detail=_("The directory has sent nobody with this id."))
        return colleague

    def _save(self, colleague: Colleague, user: User, *, is_active: bool) -> User:
        stored = user.model_dump(mode="json", exclude={"id", "meta"})
        user_name = (user.user_name or "").lower()
        _require_storable(stored, user_name, user.external_id or "")
        namesake = db.session.scalar(self._own.filter_by(user_name=user_name))
        if namesake not in (None, colleague):
            raise scim.UniquenessException(
                detail=_("The userName “%(name)s” is there already.", name=user_name)
            )
        colleague.user_name, colleague.external_id = user_name, user.external_id
        colleague.resource, colleague.updated_at = stored, clock.now()
        colleagues.save(self._organisation, add(colleague), _find_address(user), is_active)
        return _as_resource(colleague)


def _require_storable(stored: dict[str, Any], user_name: str, external_id: str) -> None:
    text = json.dumps(stored, ensure_ascii=False)
    if not is_storable(text) or "\\u0000" in text:
        raise scim.InvalidValueException(
            detail=_("The text holds a character that cannot be stored.")
        )
    longest_id = max(len(user_name), len(external_id))
    if not user_name.strip() or longest_id > ID_LENGTH or len(text) > _LONGEST_RESOURCE:
        raise scim.InvalidValueException(
            detail=_("A person's userName is empty, or their details are too long.")
        )


def _find_address(user: User) -> str | None:
    """Return the work address, else the primary one, else any, else a userName that is one."""
    listed = sorted(user.emails or [], key=lambda e: (str(e.type).lower() != "work", not e.primary))
    for candidate in (*(each.value for each in listed), user.user_name):
        with suppress(Invalid):
            return parse_email(candidate or "")
    return None


def _as_resource(colleague: Colleague) -> User:
    user = User.model_validate(colleague.resource)
    user.id = colleague.code
    user.meta = scim.Meta(
        resource_type="User", created=colleague.created_at, last_modified=colleague.updated_at
    )
    return user


def _condition(node: expressions.FilterNode, within: str = "") -> ColumnElement[bool]:
    """Return a filter as SQL. Only `eq` and `and` are known, which is all that directories use.

    `within` is "emails." inside the brackets of a filter on the addresses.
    """
    match node:
        case expressions.LogicalExpr(op="and") if len(node.terms) <= _MOST_TERMS:
            return and_(*(_condition(term, within) for term in node.terms))
        case expressions.ValuePath():
            return _condition(node.val_filter, f"{node.attr_path.attr}.")
        case expressions.Comparison(op="eq", value=str() | bool() as value):
            path = node.attr_path
            name = (within + ".".join(filter(None, [path.attr, path.sub_attr]))).lower()
            if (found := _find_comparison(name, value)) is not None:
                return found
    raise scim.InvalidFilterException(
        detail=_(
            "A filter can compare userName, externalId, id, active or emails, with eq and and."
        )
    )


def _find_comparison(name: str, value: str | bool) -> ColumnElement[bool] | None:
    if isinstance(value, bool):
        return Colleague.active_since.is_not(None) == value if name == "active" else None
    if not is_storable(value):
        return None
    return {
        "username": Colleague.user_name == value.lower(),
        "externalid": Colleague.external_id == value,
        "id": Colleague.code == value,
        "emails": Colleague.email == value.lower(),
        "emails.value": Colleague.email == value.lower(),
        "emails.type": true(),  # One address is kept apart, and it counts as the work address.
    }.get(name)
