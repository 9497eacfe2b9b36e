"""What each action in the audit log is called."""

from flask import current_app

from portal.admin.base import ListView
from portal.core.i18n import _, lazy
from portal.http.staff_trail import DOWNLOAD

# The wording for each action. An entry stores the name of the view, API endpoint or command that
# made it, so a name must stay here after that is renamed or gone.
ACTIONS = {
    action: words
    for words, actions in [
        (
            lazy("Created a customer"),
            "admin_customers.create_view api:users/create cli:users/create",
        ),
        (lazy("Edited a customer"), "admin_customers.edit"),
        (lazy("Changed a postal address"), "admin_customers.postal_address postal.edit"),
        (lazy("Asked a customer to approve another address"), "admin_customers.ask_for_approval"),
        (lazy("Approved a move to another address"), "address_moves.approve"),
        (lazy("Declined a move to another address"), "address_moves.decline"),
        (lazy("Imported from REMP CRM"), "cli:import/remp"),
        (lazy("Decided about a card from REMP CRM"), "cli:import/remp-cards"),
        (lazy("Corrected an address"), "admin_customers.correct_address"),
        (lazy("Merged two accounts"), "admin_customers.merge"),
        (lazy("Blocked a customer"), "admin_customers.block"),
        (lazy("Unblocked a customer"), "admin_customers.unblock"),
        (lazy("Looked at a customer's zone"), "zone.show_to_staff"),
        (lazy("Wrote a note"), "admin_customers.note admin_seats.note seats.note"),
        (lazy("Canceled a payment"), "admin_payments.cancel corrections.cancel"),
        (lazy("Sent a test mail"), "admin_mail.send_test"),
        (lazy("Erased a customer"), "admin_customers.erase privacy.erase"),
        (lazy("Switched two-step sign-in on"), "two_step.prove"),
        (lazy("Switched two-step sign-in off"), "two_step.switch_off cli:users/reset-two-step"),
        (lazy("Changed a staff role"), "admin_customers.role"),
        (lazy("Switched automatic renewal off"), "admin_customers.stop_renewing"),
        (lazy("Entered a payment"), "admin_payments.create_view api:payments/create"),
        (lazy("Changed a payment's status"), "admin_payments.mark api:payments/change-status"),
        (lazy("Refunded a payment"), "admin_payments.refund api:payments/refund"),
        (lazy("Edited a payment"), "admin_payments.edit"),
        (lazy("Changed a customer's payment terms"), "admin_customers.payment_terms"),
        (lazy("Edited a quote"), "admin_quotes.edit"),
        (lazy("Made a quote"), "admin_quotes.create_view"),
        (lazy("Sent a quote"), "admin_quotes.send"),
        (lazy("Withdrew a quote"), "admin_quotes.withdraw"),
        (lazy("Accepted a quote"), "quotes.show"),
        (lazy("Suspended an unpaid invoice"), "admin_payments.suspend"),
        (lazy("Lifted a suspension"), "admin_payments.lift_suspension"),
        (lazy("Wrote an invoice off"), "admin_payments.write_off"),
        (lazy("Recorded money"), "admin_payments.receive"),
        (lazy("Accepted less than the price"), "admin_payments.accept"),
        (lazy("Reversed a movement"), "admin_payments.reverse admin_bank.take_back"),
        (lazy("Corrected billing details"), "admin_payments.correct_buyer"),
        (lazy("Imported a bank statement"), "admin_bank.index cli:bank/import"),
        (lazy("Assigned a transfer"), "admin_bank.assign"),
        (lazy("Dismissed a transfer"), "admin_bank.dismiss"),
        (lazy("Issued an invoice"), "admin_payments.issue_invoice"),
        (lazy("Dealt with a payment's problem"), "admin_payments.dismiss_problem"),
        (
            lazy("Granted a subscription"),
            "admin_subscriptions.create_view admin_subscriptions.give_to_list "
            "api:subscriptions/create",
        ),
        (lazy("Changed a subscription"), "admin_subscriptions.edit api:subscriptions/update"),
        (lazy("Ended a subscription early"), "admin_subscriptions.end_early"),
        (lazy("Dealt with a cancellation"), "admin_requests.close"),
        (lazy("Changed a discount"), "admin_discounts.create_view admin_discounts.show"),
        (lazy("Moved renewals to a new price"), "admin_types.move_renewals"),
        (lazy("Stopped a subscription"), "admin_subscriptions.stop"),
        (lazy("Transferred a family"), "admin_families.transfer"),
        (lazy("Gave someone a seat"), "admin_seats.activate"),
        (lazy("Invited someone"), "admin_seats.invite seats.invite api:family/invite"),
        (lazy("Freed a seat"), "admin_seats.free seats.remove seats.withdraw api:family/release"),
        (lazy("Changed a gift"), "admin_gifts.edit admin_gifts.move gifts.change gifts.correct"),
        (lazy("Canceled a gift"), "admin_gifts.cancel"),
        (lazy("Changed the gift attachment"), "admin_gifts.attachment"),
        (
            lazy("Sent something again"),
            "admin_seats.resend admin_gifts.resend admin_mail.retry admin_webhook_calls.retry "
            "seats.resend",
        ),
        (lazy("Sent all failed mail again"), "admin_mail.retry_all"),
        (lazy("Dismissed all failed mail"), "admin_mail.dismiss_all"),
        (lazy("Dismissed a mail"), "admin_mail.dismiss"),
        (
            lazy("Changed the catalog"),
            "admin_types.create_view admin_types.show admin_access.create_view admin_access.show "
            "admin_types.start cli:catalog/load",
        ),
        (lazy("Changed the shop's front"), "admin_shop.index"),
        (lazy("Created an API token"), "admin_tokens.create_view cli:tokens/create"),
        (lazy("Changed an API token"), "admin_tokens.show"),
        (lazy("Revoked an API token"), "admin_tokens.revoke"),
        (lazy("Created a webhook"), "admin_webhooks.create_view"),
        (lazy("Changed a webhook"), "admin_webhooks.show"),
        # What staff do on the customers' pages, and what they download.
        (lazy("Signed in to another account"), "auth.login demo.sign_in_as"),
        (lazy("Signed out"), "auth.logout api:users/logout"),
        (lazy("Registered an account"), "auth.register"),
        (lazy("Asked for a mailed link"), "links.ask account.confirm account.address"),
        (lazy("Used a mailed link"), "links.follow links.sent"),
        (lazy("Edited their own details"), "account.profile"),
        (lazy("Changed their own password"), "account.password"),
        (
            lazy("Placed an order"),
            "shop.buy shop.gift shop.renew shop.upgrade shop.add_seats shop.go_on",
        ),
        (lazy("Began a card payment"), "payments.pay"),
        (lazy("Changed how an order is paid"), "corrections.pay_another_way"),
        (lazy("Moved an order to another address"), "corrections.address"),
        (
            lazy("Recorded a card payment's result"),
            "open:cards.come_back cards.webhook bank.choose_card",
        ),
        (
            lazy("Changed an automatic renewal"),
            "cards.switch cards.agree cards.change_card plans.renew_automatically",
        ),
        (lazy("Said why a renewal is off"), "leaving.answer"),
        (lazy("Switched mail off or on"), "unsubscribing.switch"),
        (lazy("Started a subscription early"), "plans.start_now"),
        (lazy("Gave notice"), "consumer_requests.cancel"),
        (lazy("Sent a withdrawal"), "consumer_requests.withdraw"),
        (
            lazy("Confirmed or took back a cancellation"),
            "consumer_requests.follow_link consumer_requests.choose",
        ),
        (lazy("Redeemed a gift"), "gifts.redeem"),
        (lazy("Took a seat"), "activation.activate joining.join sharing.take api:family/activate"),
        (lazy("Opened an unused link"), "open:activation.activate open:invitations.answer"),
        (lazy("Answered an invitation"), "invitations.answer invitations.reply"),
        (
            lazy("Shared a link"),
            "sharing.share seats.mark_sent admin_seats.mark_sent open:seats.qr_code",
        ),
        (lazy("Printed or exported links"), "open:lists.qr_cards open:lists.export_seats"),
        (lazy("Chose who stays"), "staying.choose"),
        (lazy("Replaced a link"), "seats.new_link"),
        (lazy("Corrected an invitation"), "seats.correct"),
        (lazy("Left a seat"), "seats.leave"),
        (lazy("Invited a list"), "lists.confirm families.invite_again api:family/invite-list"),
        (lazy("Changed several seats"), "selections.apply"),
        (lazy("Changed a join link"), "joining.settings"),
        (lazy("Renamed a family"), "families.name"),
        (
            lazy("Changed a family's managers"),
            "families.managers families.dismiss families.step_down",
        ),
        (lazy("Offered a family"), "families.offer"),
        (lazy("Answered or ended the offer of a family"), "families.answer_offer"),
        (lazy("Had failed items tried again"), "admin_setbacks.retry"),
        (lazy("Looked into a restore"), "admin_restore.index admin_restore.close"),
        (lazy("Exported the sales"), "download:admin_reports.sales"),
        (lazy("Exported the movements"), "download:admin_reports.movements"),
        (lazy("Exported the journal"), "download:admin_reports.journal"),
        (lazy("Exported the deferred revenue"), "download:admin_reports.deferred"),
        (lazy("Downloaded a quote"), "download:admin_quotes.document download:quotes.document"),
        (lazy("Exported the invoices"), "download:admin_reports.invoices"),
        (lazy("Exported readers' postal addresses"), "download:admin_print.export_list"),
        (lazy("Changed domains or networks"), "admin_families.licence api:licences/update"),
        (
            lazy("Changed a company's sign-in"),
            "company.show company.test company.switch_sign_in_off",
        ),
        (
            lazy("Changed a directory's token"),
            "company.new_token company.switch_directory_off api:family/scim-token",
        ),
        (lazy("Called as a directory"), "scim.call"),
        (lazy("Freed unused places"), "usage.free_unused"),
        (lazy("Took a place by their address"), "domain_places.offer"),
        (
            lazy("Used a company's sign-in"),
            "company_sign_in.ask company_sign_in.start company_sign_in.agree account.disconnect",
        ),
        (
            lazy("Exported a family's usage"),
            "download:usage.export download:admin_families.export_usage",
        ),
        (lazy("Exported a family's seats"), "download:lists.export_seats"),
        (
            lazy("Downloaded an invoice"),
            "download:admin_payments.invoice download:payments.invoice "
            "download:payments.any_invoice",
        ),
        (lazy("Downloaded a payment's document"), "download:payments.document"),
        (lazy("Downloaded a gift card"), "download:payments.gift_card"),
        (lazy("Downloaded the gift attachment"), "download:admin_gifts.attachment_file"),
        (lazy("Downloaded their own data"), "download:privacy.data"),
    ]
    for action in actions.split()
}


def words_for(action: str) -> str:
    """Return what an action is called. One with no wording, such as a plugin's, shows its name."""
    if action in ACTIONS:
        return str(ACTIONS[action])
    if not action.startswith(DOWNLOAD):
        return _("Changed something (%(name)s)", name=action)
    endpoint = action.removeprefix(DOWNLOAD)
    view = getattr(current_app.view_functions.get(endpoint), "__self__", None)
    if isinstance(view, ListView) and endpoint.endswith(".export"):
        return _("Exported the list “%(name)s”", name=view.title)
    return _("Downloaded a file (%(name)s)", name=endpoint)
