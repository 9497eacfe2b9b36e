"""Giving notice stops automatic renewal. Anything more is for staff to decide."""

from portal.core import clock
from portal.orders import auto_renewal, settling
from portal.payments import ledger
from portal.plans import holding
from portal.plans.models import Plan
from portal.renewals.cancelling.models import ConsumerRequest, RequestState


def carry_out(request: ConsumerRequest) -> list[Plan]:
    """Stop the renewal of the plan that is named, else of all. Return those that were on.

    With a later day, a plan is renewed until it reaches that day.
    """
    user = request.user
    if user is None:
        request.state = RequestState.FOR_STAFF  # They may have mistyped their address.
        return []
    holding.lock_plans_of(user)
    symbols = {each.variable_symbol.lstrip("0"): each for each in ledger.made_by(user)}
    named = symbols.get(request.variable_symbol or "")
    meant = settling.order_of(named).plan if named else None
    plans = [each for each in holding.held_by(user) if _is_meant(each, meant)]
    stopped = [each for each in plans if each.is_on]
    day = clock.start_of(request.from_day) if request.from_day else clock.now()
    for plan in plans:
        if plan.is_on and day > max(holding.due_from(plan), clock.now()):
            plan.stop_at = min(day, plan.stop_at or day)
        else:
            holding.switch_off(plan, notice=None)
    request.payment = named
    request.stopped_renewal_ids = [each.id for each in stopped]
    asks_more = request.is_for_cause or request.from_day or (request.variable_symbol and not meant)
    request.state = RequestState.FOR_STAFF if asks_more else RequestState.DONE
    return stopped


def _is_meant(plan: Plan, named: Plan | None) -> bool:
    """The number of a plan that has ended also names one that has taken its place."""
    if named is None or named is plan:
        return True
    return not (named.is_on or named.periods_left) and holding.overlap(named.type, plan.type)


def take_back(request: ConsumerRequest) -> None:
    """Switch on again what a notice stopped."""
    assert request.user is not None
    holding.lock_plans_of(request.user)
    if request.state is not RequestState.TAKEN_BACK:
        request.state = RequestState.TAKEN_BACK
        for plan in auto_renewal.list_shown_to(request.user):
            if plan.id in request.stopped_renewal_ids:
                auto_renewal.switch(plan, on=True)
