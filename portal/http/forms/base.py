"""The base form, the shared fields, and `errors_on`, which shows a refusal beside its field.

The fields parse addresses, amounts and times with the same functions as the rest of the portal.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from flask import request
from flask_wtf import FlaskForm
from pydantic import TypeAdapter
from wtforms import Field, StringField, widgets
from wtforms.form import BaseForm
from wtforms.validators import StopValidation, ValidationError

from portal.accounts import domains
from portal.core import clock, money
from portal.core.errors import Invalid, PortalError, TryLater
from portal.core.i18n import _, lazy
from portal.core.input import typos
from portal.core.input.fields import Rate
from portal.core.text import (
    NAME_LENGTH,
    NOTE_LENGTH,
    few_lines,
    one_line,
    parse_email,
    require_length,
)

Value = TypeVar("Value")


class Form(FlaskForm):
    class Meta:
        csrf = False  # CSRFProtect checks every form, also those that have no class.

    if TYPE_CHECKING:  # Flask-WTF has no annotations.

        def __init__(self, formdata: Any = ..., **defaults: Any) -> None: ...
        def is_submitted(self) -> bool: ...
        def validate_on_submit(self, extra_validators: Any = None) -> bool: ...


def wants_saving() -> bool:
    """Return whether the request is a real submission, and not a GET or a preview.

    A live form, such as an order, also posts itself with `preview` to update its summary. That must
    save nothing.
    """
    return request.method == "POST" and "preview" not in request.form


def submission_key() -> str:
    """Return a key made of all the posted values, to recognise a repeated submission.

    It is the same for a double click, and differs for a form that was changed and sent again.
    """
    return repr(sorted(request.form.items(multi=True)))


class Required:
    """A validator that refuses an empty field. It accepts 0, and keeps a parsing error."""

    field_flags = {"required": True}

    def __call__(self, _form: BaseForm, field: Field) -> None:
        if field.data in (None, "") and not field.errors:
            raise StopValidation(_("This is required."))


class ParsedField(Field, Generic[Value]):
    """A text input whose `data` is the parsed value, or None if it was left empty.

    A subclass implements `parse`, and may override `show`. A submitted form shows again exactly
    what was typed.
    """

    widget: Any = widgets.TextInput()
    data: Value | None

    def parse(self, text: str) -> Value:
        """Return the value of trimmed, non-empty text, or raise `Invalid`."""
        raise NotImplementedError

    def show(self, value: Value) -> str:
        """Return the text that prefills the input with a value."""
        return str(value)

    def process_formdata(self, valuelist: list[Any]) -> None:
        self.data = None
        # A file can be sent under any field's name.
        if valuelist and isinstance(valuelist[0], str) and (text := valuelist[0].strip()):
            self.data = self.parse(text)

    def _value(self) -> str:
        if self.raw_data:
            return str(self.raw_data[0])
        return "" if self.data is None else self.show(self.data)


class EmailField(ParsedField[str]):
    widget = widgets.EmailInput()

    def parse(self, text: str) -> str:
        return parse_email(text)


class CheckedEmailField(EmailField):
    """An email field that asks about a likely typo, such as eva@gmial.com, before accepting it.

    Validation fails until the `<name>-meant` input picks the typed address or the suggested one, so
    nothing is sent to the address before that.
    """

    suggestion: str | None = None

    def post_validate(self, form: BaseForm, validation_stopped: bool) -> None:
        self.suggestion = typos.suggest_address(self.data) if self.data else None
        if self.suggestion is None:
            return
        answer = request.form.get(f"{self.name}-meant")
        if answer not in (self.data, self.suggestion):
            raise ValidationError(_("Did you mean %(email)s?", email=self.suggestion))
        self.data, self.raw_data = answer, [answer]
        self.suggestion = None if answer == self.suggestion else self.suggestion


class NameField(ParsedField[str]):
    """One line of text, of a limited length."""

    max_length = NAME_LENGTH

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.flags.maxlength = self.max_length

    def tidy(self, text: str) -> str:
        return one_line(text)

    def parse(self, text: str) -> str:
        return require_length(self.tidy(text), self.max_length)


class NoteField(NameField):
    """One line of text, with a note's length limit."""

    max_length = NOTE_LENGTH


class MessageField(NoteField):
    """A few lines of text for another person to read."""

    widget: Any = widgets.TextArea()

    def tidy(self, text: str) -> str:
        return few_lines(text)


class DomainsField(ParsedField[list[str]]):
    """A list of email domains."""

    def parse(self, text: str) -> list[str]:
        return domains.parse_list(text)

    def show(self, value: list[str]) -> str:
        return ", ".join(value)


class CountField(ParsedField[int]):
    """A whole number, which may have thousands separators: 1 000, 1,000 or 1.000."""

    def parse(self, text: str) -> int:
        digits = "".join(text.split())
        if re.fullmatch(r"[1-9][0-9]{0,2}([.,][0-9]{3})+", digits):
            digits = re.sub("[.,]", "", digits)
        if not re.fullmatch(r"-?[0-9]{1,18}", digits):
            raise Invalid(_("This must be a whole number."))
        return int(digits)


class AmountField(ParsedField[int]):
    """An amount of money, held in minor units such as cents."""

    def parse(self, text: str) -> int:
        return money.parse(text)

    def show(self, value: int) -> str:
        return money.plain(value)


class DayField(ParsedField[date]):
    widget = widgets.DateInput()

    def parse(self, text: str) -> date:
        return clock.local(clock.parse(text)).date()


class RateField(ParsedField[Decimal]):
    def parse(self, text: str) -> Decimal:
        try:
            return TypeAdapter(Rate).validate_python(text)
        except ValueError:
            raise Invalid(_("Give a rate from 0 to 100, such as 23 or 5.5.")) from None


class TimeField(ParsedField[datetime]):
    """A date and time, typed and shown in the site's time zone."""

    widget = widgets.DateTimeLocalInput()

    def parse(self, text: str) -> datetime:
        return clock.parse(text)

    def show(self, value: datetime) -> str:
        return clock.local(value).strftime("%Y-%m-%dT%H:%M:%S")


class SecretField(StringField):
    """A password input. Its value is never rendered back into the page, and never trimmed."""

    widget = widgets.PasswordInput()


class AddressForm(Form):
    email = EmailField(lazy("Email address"), [Required()])


@contextmanager
def errors_on(form: BaseForm) -> Iterator[None]:
    """Catch a `PortalError` in the block, and show its message on the form.

    The message goes beside the field that the error names, or else on the form as a whole. The view
    goes on after the block, so it returns from inside on success and renders the form below.
    `TryLater` is not caught.
    """
    try:
        yield
    except TryLater:
        raise
    except PortalError as error:
        if field := _field_at(form, error.field):
            field.errors = field.errors or [error.message]
        elif error.message not in form.form_errors:
            form.form_errors.append(error.message)


def _field_at(form: BaseForm, path: str | None) -> Field | None:
    """Return the visible input at a path such as `items[1].count`, or None."""
    found: Any = form
    try:
        for step in re.findall(r"\w+", path or ""):
            found = found[int(step) if step.isdecimal() else step]
    except (LookupError, TypeError):
        return None
    is_input = isinstance(found, Field) and found.type not in ("FieldList", "FormField")
    return found if is_input and found.type != "HiddenField" else None
