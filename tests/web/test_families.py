from portal.core.transactions import transaction
from portal.family import history
from portal.family.history import Change
from tests.support import story
from tests.support.story import access_of, buy_term, join


def test_removing_names_the_person_and_asks_first(owner, ann, visit):
    join(buy_term(owner), ann)
    question = visit(owner).get("/subscriptions").place().follow("Remove")
    assert (question.heading, access_of(ann)) == ("Remove ann@example.com?", {"web"})
    assert "0 of 4 places taken" in question.submit("Remove").text


def test_past_the_swap_limit_the_owner_is_told_why_and_the_member_warned(owner, ann, visit):
    story.join_for_good(buy_term(owner, "duo_year"), ann)
    assert (
        "no more changes of member"
        in visit(owner).get("/subscriptions").place().follow("Remove").text
    )
    question = visit(ann).get("/subscriptions").follow("Leave")
    assert "Nobody can take your place" in question.text
    question.submit("Leave")
    assert access_of(ann) == set()


def test_a_member_can_do_nothing_but_leave_their_own_seat(owner, ann, bob, visit):
    term = buy_term(owner)
    join(term, ann)
    other, member = join(term, bob), visit(ann)
    acts = ("remove", "leave", "invite", "withdraw", "new-link", "resend/0")
    assert {member.post(f"/seats/{other.id}/{act}").status for act in acts} == {404}
    acts = ("invite-again", "hand-over", "hand-over/accept")
    assert {member.post(f"/families/{term.family_id}/{act}").status for act in acts} == {404}


def test_a_renewed_family_is_still_one_card(owner, visit):
    story.renew(buy_term(owner))
    page = visit(owner).get("/subscriptions")
    assert page.texts(".family .lead") == ["0 of 4 places taken · until 10 March 2029"]
    links = {box["value"] for box in page.html.select(".link-box input")}
    page = page.place().follow("New link").submit("Make a new link")
    assert len(links - {box["value"] for box in page.html.select(".link-box input")}) == 1


def test_after_a_lapse_the_earlier_members_are_invited_again_in_one_step(
    owner, ann, bob, visit, time
):
    first = buy_term(owner)
    join(first, ann)
    story.remove(join(first, bob))
    time.set("2028-06-01")
    buy_term(owner)
    page = visit(owner).get("/subscriptions").submit("Invite them again")
    assert [mail.recipient for mail in story.mails("family_invitation")] == [ann.email]
    assert "Invite them again" not in page.text


def test_an_owner_offers_the_family_to_a_member_who_must_accept(owner, ann, bob, visit):
    family = join(buy_term(owner), ann).family
    form = visit(owner).get(f"/families/{family.id}/hand-over")
    assert "one of its members" in form.submit("Ask them to take over", email=bob.email).error(
        "email"
    )
    form.submit("Ask them to take over", email=ann.email)
    assert family.owner == owner
    assert "0 of 4 places taken" in visit(ann).get("/subscriptions").submit("Accept").text
    assert visit(owner).get(f"/families/{family.id}").status == 404


def test_every_kind_of_change_has_a_sentence_in_the_history(owner, visit):
    family = buy_term(owner).family
    details = {"count": 2, "start_at": family.end_at, "end_at": family.end_at, "person": owner}
    with transaction():
        for change in Change:
            history.record(family, change, by=story.STAFF, **details)
    sentences = (
        visit(owner).get(f"/families/{family.id}/history").texts("#history li p:first-child")
    )
    assert len(set(filter(None, sentences))) == len(Change) + 1


def test_an_offer_lapses_with_the_membership(owner, ann, bob, visit, time):
    first = buy_term(owner)
    join(first, bob), join(first, ann)
    visit(owner).get(f"/families/{first.family_id}/hand-over").submit(
        "Ask them to take over", email=ann.email
    )
    story.renew(first, "duo_year")
    time.set("2028-06-01")
    assert visit(ann).post(f"/families/{first.family_id}/hand-over/accept").status == 409


def test_earlier_members_are_offered_once_an_overlapping_family_has_ended(owner, ann, time, visit):
    story.edit_type("family_year", extension="start_now")
    story.join(story.buy_term(owner), ann)
    time.set("2028-03-08")
    story.buy_term(owner)
    assert "Invite them again" not in visit(owner).get("/subscriptions").text
    time.set("2028-03-12")
    assert "Invite them again" in visit(owner).get("/subscriptions").text
