"""The preview of an uploaded list, which carries itself to the step that confirms it."""

from dataclasses import dataclass
from typing import Any, Self

from flask import abort, current_app, render_template
from itsdangerous import BadData, URLSafeSerializer

from portal.family.inviting.invitation_lists import SortedList
from portal.family.inviting.whole_lists import Absentee, Absentees
from portal.family.models import Family
from portal.http import reused_links
from portal.http.forms import uploads
from portal.tables.lists.people import Person

NOBODY = Absentees([], 0)


@dataclass(frozen=True)
class Preview:
    """What a list will do. The page's form carries it, signed, so nothing is stored meanwhile."""

    family: Family
    type_id: int
    message: str | None
    found: SortedList
    others: Absentees

    @staticmethod
    def _serializer(family: Family) -> URLSafeSerializer:
        return URLSafeSerializer(current_app.config["SECRET_KEY"], salt=f"list-{family.id}")

    @classmethod
    def from_request(cls, family: Family) -> Self:
        sealed = uploads.long_field("list") or abort(400)
        try:
            type_id, message, new, *more = cls._serializer(family).loads(sealed.read())
        except BadData:
            abort(400)
        former, (absent, out_of) = more or ([], NOBODY)  # Release 0.2 signed neither.
        found = SortedList([Person(*e) for e in new], [], [Person(*e) for e in former], 0)
        return cls(
            family, type_id, message, found, Absentees([Absentee(*e) for e in absent], out_of)
        )

    def variables(self) -> dict[str, Any]:
        """Return what the preview's template needs."""
        found = self.found
        signed = [self.type_id, self.message, found.people, found.former, self.others]
        return {
            "found": found,
            "others": self.others,
            "sealed": self._serializer(self.family).dumps(signed),
            "warning": reused_links.warning(found.links_reused),
        }

    def render(self, page: str = "list_preview", **more: Any) -> str:
        shown = self.variables() | more
        return render_template(f"families/{page}.html", family=self.family, **shown)
