"""Giving notice stops automatic renewal. Anything more is for staff to decide."""

from portal.consumers.models import ConsumerRequest, RequestState
from portal.orders import auto_renewal, auto_renewal_changes, settling
from portal.orders.models import AutoRenewal
from portal.payments import ledger


def carry_out(request: ConsumerRequest) -> list[AutoRenewal]:
    """Switch off the renewal of the contract that is named, else all. Return those that were on."""
    user = request.user
    if user is None:
        request.state = RequestState.FOR_STAFF  # They may have mistyped their address.
        return []
    auto_renewal_changes.lock_renewals_of(user)
    live = auto_renewal.list_live(user)
    named = next(
        (
            e
            for e in ledger.made_by(user)
            if e.variable_symbol.lstrip("0") == request.variable_symbol
        ),
        None,
    )
    period = settling.order_of(named).subscription if named else None
    meant = [auto_renewal.find_for(period, live)] if period else list(live)
    stopped = [each for each in meant if each and each.is_on]
    for renewal in stopped:
        auto_renewal_changes.switch(renewal, on=False, notifies=False)
    request.payment, request.stopped_renewal_ids = named, [each.id for each in stopped]
    asks_more = request.is_for_cause or request.from_day or (request.variable_symbol and not period)
    request.state = RequestState.FOR_STAFF if asks_more else RequestState.DONE
    return stopped


def take_back(request: ConsumerRequest) -> None:
    """Switch on again what a notice switched off."""
    assert request.user is not None
    auto_renewal_changes.lock_renewals_of(request.user)
    if request.state is not RequestState.TAKEN_BACK:
        request.state = RequestState.TAKEN_BACK
        for renewal in auto_renewal.list_live(request.user):
            if renewal.id in request.stopped_renewal_ids:
                auto_renewal_changes.switch(renewal, on=True)
