from portal.orders import settling
from portal.payments import ledger
from tests.support import story

LINKS = {
    f"{name}_url": f"https://paper.example.com/{name}" for name in ("terms", "privacy", "imprint")
}


def footer(page):
    return {
        each.get_text(): each["href"] for each in page.html.select("footer nav:first-of-type a")
    }


def test_the_footer_has_the_links_that_are_set(visit, configure):
    ways_out = {"Cancel contracts here": "/cancel", "Withdraw from contract here": "/withdraw"}
    assert footer(visit().get("/")) == ways_out
    configure(**LINKS)
    assert list(footer(visit().get("/login")).values()) == [*LINKS.values(), *ways_out.values()]
    configure(withdrawal_days=0)
    assert "Withdraw from contract here" not in footer(visit().get("/"))


def test_what_stood_beside_the_button_is_stored_and_mailed(ann, visit, bank, configure, support):
    configure(**LINKS)
    browser = visit(ann)
    form = browser.get("/buy/web_year").submit("Update the summary", auto_renew="y")
    assert "It lasts 1 year, and then renews automatically. The next charge is €100.00" in form.text
    form.submit("Order and pay")
    configure(terms_url="https://paper.example.com/newer")
    browser.get(bank.complete())

    (payment,) = ledger.made_by(ann)
    terms = settling.order_of(payment).accepted_terms
    assert (terms.total, terms.next_amount, terms.terms_url) == (10000, 10000, LINKS["terms_url"])
    mailed = story.text_of(story.mails("payment_paid")[0])
    assert "The next charge is €100.00" in mailed
    assert LINKS["terms_url"] in mailed
    assert "for a total of €100.00" in support.get(f"/admin/payments/{payment.id}").text
