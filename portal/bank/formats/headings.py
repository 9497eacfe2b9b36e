"""Recognises the headings of a bank's table, in English, Slovak, Czech and German."""

import re
from enum import Enum, auto
from typing import NamedTuple

from portal.bank.formats import amounts
from portal.tables.sheets import plain, without_remarks


class Column(Enum):
    DAY = auto()
    AMOUNT = auto()
    CREDIT = auto()
    DEBIT = auto()
    CURRENCY = auto()
    SYMBOL = auto()
    TEXT = auto()
    NAME = auto()
    ACCOUNT = auto()
    BANK_CODE = auto()
    BANK_ID = auto()
    OWN_ACCOUNT = auto()
    DIRECTION = auto()  # Says "credit" or "debit" beside an amount that has no sign.
    TYPE = auto()  # May say the direction, or that the row is a reversal.
    STATUS = auto()


class Meaning(NamedTuple):
    column: Column
    rank: int  # Among several columns of one kind, the lowest is the best.


# Each list has the best headings first, in lower case and without accents, spaces or punctuation.
_HEADINGS = {
    Column.DAY: """bookingdate bookingday bookeddate datebooked bookedon postingdate posteddate
        postdate completeddate datecompleted datumzauctovania datumzuctovania datumuctovania
        datumzauctovani datumzuctovani datumuctovani zauctovano zauctovane buchungstag buchungsdatum
        buchung date day datum den
        transactiondate paymentdate datumtransakcie datumtransakce datumpohybu datumplatby
        datumprovedeni datumrealizacie datumspracovania datumsplatnosti valuedate valutadatum
        datumvaluty wertstellung wertstellungstag valuta starteddate datestarted""",
    Column.AMOUNT: """amountinaccountcurrency castkavmeneuctu sumavmeneuctu ciastkavmeneuctu
        zauctovanacastka amount suma ciastka castka objem betrag umsatz buchungsbetrag
        transactionamount paymentamount sumatransakcie sumaplatby castkatransakce castkaplatby""",
    Column.CREDIT: """credit credits creditamount amountcredit moneyin paidin deposit deposits
        inflow kredit prijem prijmy pripsano dal haben habenbetrag betraghaben gutschrift
        gutschriften eingang einnahme einnahmen""",
    Column.DEBIT: """debit debits debitamount amountdebit moneyout paidout withdrawal withdrawals
        outflow debet vydaj vydaje vydavok vydavky vydej odepsano madat madati soll sollbetrag
        betragsoll lastschrift belastung ausgang ausgabe ausgaben""",
    Column.CURRENCY: """accountcurrency paymentcurrency menauctu currency ccy mena wahrung waehrung
        whg""",
    Column.SYMBOL: "variablesymbol variabilnysymbol variabilnisymbol varsymbol varsym vs",
    Column.TEXT: """paymentreference remittanceinformation message messageforrecipient
        messageforbeneficiary spravapreprijemcu spravapreprijimatela informaciapreprijemcu
        informaciapreprijimatela zpravaproprijemce sprava zprava verwendungszweck
        vorgangverwendungszweck zahlungsreferenz zahlungsgrund mitteilung reference endtoendid
        endtoendreference e2ereference referenciaplatitela referenceplatce referencia referenz
        kundenreferenz description details transactiondetails narrative memo text note notes popis
        popistransakcie popistransakce popisplatby poznamka komentar buchungstext umsatztext
        buchungsdetails beschreibung""",
    Column.NAME: """counterparty counterpartyname partnername nazovprotiuctu nazevprotiuctu
        nazovprotistrany nazevprotistrany nazovuctuprotistrany nazevuctuprotistrany protistrana
        menoprotistrany jmenoprotistrany
        nazovpartnera partner namezahlungsbeteiligter beguenstigterzahlungspflichtiger
        begunstigterzahlungspflichtiger auftraggeberempfanger auftraggeberbegunstigter
        begunstigterauftraggeber payerpayee payer payername sender sendername platitel platca platce
        menoplatitela nazovplatitela jmenoplatce odosielatel odesilatel zahlungspflichtiger
        auftraggeber name meno jmeno nazov nazev payee empfanger zahlungsempfanger""",
    Column.ACCOUNT: """counterpartyiban partneriban payeriban ibanprotiuctu ibanprotistrany
        ibanpartnera ibanzahlungsbeteiligter counterpartyaccount counteraccount payeraccount
        protiucet cisloprotiuctu protiucetakodbanky cislouctuprotistrany ucetprotistrany
        cislouctupartnera gegenkonto kontonummeriban ibankontonummer iban
        kontonummer""",
    Column.BANK_CODE: "kodbankyprotiuctu kodbankyprotistrany kodbanky bankcode",
    Column.BANK_ID: """transactionid bankreference bankid idpohybu idtransakcie idtransakce
        idoperace identifikacetransakce referenciabanky bankovareferencia bankovnireference
        transaktionsid umsatzid bankreferenz buchungsreferenz""",
    Column.OWN_ACCOUNT: """ownaccount owniban ibanauftragskonto auftragskonto vlastnyucet
        vlastniucet vlastnyiban vlastniiban zdrojovyucet""",
    Column.DIRECTION: """creditdebit debitcredit creditdebitindicator debitcreditindicator
        cdtdbtind crdr drcr cd dc direction inout kreditdebet debetkredit smer smerplatby
        smeruhrady prijemvydaj sollhaben habensoll sollhabenkennzeichen sh""",
    Column.TYPE: """type transactiontype typ typtransakcie typtransakce typpohybu typplatby druh
        umsatztyp umsatzart buchungsart vorgang""",
    Column.STATUS: """status state transactionstatus stav stavtransakcie stavtransakce
        buchungsstatus""",
}
_BY_WORD = {
    word: Meaning(column, rank)
    for column, words in _HEADINGS.items()
    for rank, word in enumerate(words.split())
}
_LAST_WORD = re.compile(r"(?:\b(?:in|v) )?(\w+|[€£$])\W*$")


def find_meaning(heading: str) -> Meaning | None:
    """Return what a heading means, leaving aside a remark in brackets or a currency."""
    bare = without_remarks(heading)
    if find_currency(bare):
        bare = _LAST_WORD.sub("", bare)
    return _BY_WORD.get(plain(heading)) or _BY_WORD.get(plain(bare))


def find_currency(heading: str) -> str | None:
    """Return the currency that a heading such as "Betrag (EUR)" ends with."""
    found = _LAST_WORD.search(heading[:100])
    return amounts.find_currency(found[1]) if found else None
