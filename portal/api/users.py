"""The endpoints for accounts: signing in and out, reading the profile, and creating a user."""

from typing import Annotated, Self
from uuid import UUID

from pydantic import AfterValidator, BaseModel, ConfigDict

from portal.accounts import mailed_links, passwords, tokens, users
from portal.accounts.models import User
from portal.api.endpoints import Endpoints, Ok, bearer
from portal.core.input.fields import Email, Name, ShownTime
from portal.core.settings import known_language
from portal.core.transactions import transaction
from portal.http import guessing, sessions
from portal.http.audience import Audience

api = Endpoints()


class Credentials(BaseModel):
    email: str
    password: str


class NewUser(BaseModel):
    email: Email
    password: str | None = None
    first_name: Name | None = None
    last_name: Name | None = None
    locale: Annotated[str, AfterValidator(known_language)] | None = None
    source: Name = "api"
    send_email: bool = True


class Profile(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    id: int
    uuid: UUID
    email: str
    confirmed_at: ShownTime | None
    first_name: str | None
    last_name: str | None


class Access(BaseModel):
    """The user token, to be sent as `Authorization: Bearer TOKEN`."""

    token: str


class UserInfo(Ok):
    user: Profile
    user_meta: dict[str, str] = {}


class SignedIn(UserInfo):
    access: Access

    @classmethod
    def from_user(cls, user: User, token: str) -> Self:
        return cls(user=Profile.model_validate(user), access=Access(token=token))


@api.route("users/login", Audience.PUBLIC, "POST")
def login(given: Credentials) -> SignedIn:
    """Exchange an address and a password for a user token."""
    user = guessing.check_password(given.email, given.password)
    return SignedIn.from_user(user, sessions.new_token(user))


@api.route("users/logout", Audience.USER_TOKEN, "POST")
def logout(user: User) -> Ok:
    """Revoke this token, and the browser's sign-in if the token came from there."""
    with transaction():
        tokens.sign_out(tokens.digest(bearer()))
    return Ok()


@api.route("user/info", Audience.USER_TOKEN, "GET")
def info(user: User) -> UserInfo:
    """Return the profile of the user whom the token belongs to."""
    return UserInfo(user=Profile.model_validate(user))


@api.route("users/create", Audience.API_TOKEN, "POST")
def create(given: NewUser) -> SignedIn:
    """Create an account, and get a user token for it."""
    password = passwords.hash_new(given.password) if given.password else None
    with transaction():
        user = users.create(
            given.email,
            source=given.source,
            password=password,
            first_name=given.first_name,
            last_name=given.last_name,
            locale=given.locale,
        )
        user.signed_in_elsewhere = True  # Reading with the token leaves no other trace.
        if given.send_email:
            mailed_links.welcome(user)
        return SignedIn.from_user(user, tokens.issue(user))
