"""Compares and converts account numbers: IBANs, and the domestic forms that statements use."""

import re

from stdnum import iban as ibans

_IBAN = re.compile(r"[A-Z]{2}\d\d[A-Z0-9]{11,30}")
_CZECH_OR_SLOVAK = re.compile(r"(?:(\d{1,6})-)?(\d{1,16})(?:/(\d{4}))?")
_BANK_CODE_LENGTHS = {"CZ": 4, "SK": 4, "DE": 8, "AT": 5}
# For each digit of the prefix and the number, its position in GPC's "internal" order.
_INTERNAL_ORDER = (10, 11, 12, 13, 14, 15, 4, 5, 6, 7, 8, 3, 9, 1, 2, 0)
_WEIGHTS = (6, 3, 7, 9, 10, 5, 8, 4, 2, 1)


def is_same_account(account: str, iban: str) -> bool | None:
    """Return whether a statement's account is the one with this IBAN, or None if it is unclear.

    The account may be an IBAN, "BLZ/number", "prefix-number/bank" or GPC's 16 digits. Where it
    names no bank, the number alone decides.
    """
    account, iban = _compact(account), _compact(iban)
    if not _IBAN.fullmatch(iban):
        return None
    if iban in account:
        return True
    if find_iban(account):
        return False
    account = re.sub(r"(?<=\d)/?[A-Z]{3}$", "", account)  # MT940 may append the currency.
    account = re.sub(r"^[A-Z]{6}[A-Z0-9]{2,5}/", "", account)  # It may also start with a BIC.
    country, domestic = iban[:2], iban[4:]
    if account == domestic:
        return True
    if country not in _BANK_CODE_LENGTHS:
        return None
    length = _BANK_CODE_LENGTHS[country]
    bank, number = domestic[:length], domestic[length:]
    if country in ("CZ", "SK"):
        return _is_same_czech_or_slovak(account, bank, number)
    if not (found := re.fullmatch(rf"(?:(\d{{{length}}})/)?(\d+)", account)):
        return None
    if found[1] and found[1] != bank:
        return False
    given = found[2].lstrip("0")
    number = number.lstrip("0")
    if given == number:
        return True
    # Some banks add a sub-account to the number, in the statement or in the IBAN.
    return False if found[1] and given not in number and number not in given else None


def _is_same_czech_or_slovak(account: str, bank: str, number: str) -> bool | None:
    readings = []  # Each is a bank code, if there is one, and the 16 digits.
    if found := _CZECH_OR_SLOVAK.fullmatch(account):
        readings.append((found[3], _sixteen_digits(found)))
    if found := re.fullmatch(r"(\d{4})/(\d{1,16})", account):
        readings.append((found[1], found[2].zfill(16)))
    if re.fullmatch(r"\d{16}", account):
        readings.append((None, from_internal_order(account)))
    if not readings:
        return None
    return any(code in (None, bank) and digits == number for code, digits in readings)


def find_iban(text: str) -> str | None:
    """Return the first IBAN in a short text whose check digits are right, without its spaces."""
    for found in re.finditer(r"(?=([A-Z]{2}\d\d(?: ?[A-Z0-9]){11,30}))", text[:200].upper()):
        candidate = _compact(found[1])
        for end in range(len(candidate), 14, -1):
            if ibans.is_valid(candidate[:end], check_country=False):
                return candidate[:end]
    return None


def normalize(account: str, *, bank: str = "", own_account: str | None = None) -> str | None:
    """Return the other party's account, as an IBAN where possible.

    A Czech or Slovak domestic number becomes an IBAN of the country of `own_account`.
    """
    compact = _compact(account)
    if not compact.strip("0-/"):
        return None
    if _IBAN.fullmatch(compact):
        return compact
    if re.fullmatch(r"\d{1,4}", bank) and int(bank) and re.fullmatch(r"[\d-]+", compact):
        account = compact = f"{compact}/{bank:0>4}"
    country = (own_account or "")[:2]
    if country in ("CZ", "SK") and (found := _CZECH_OR_SLOVAK.fullmatch(compact)) and found[3]:
        domestic = found[3] + _sixteen_digits(found)
        return f"{country}{ibans.calc_check_digits(f'{country}00{domestic}')}{domestic}"
    return account


def from_internal_order(digits: str) -> str:
    """Return the prefix and the number from the 16 shuffled digits that some GPC files have."""
    return "".join(digits[position] for position in _INTERNAL_ORDER)


def has_valid_check_digits(digits: str) -> bool:
    """Return whether 16 digits are a possible Czech or Slovak prefix and account number."""
    return all(
        sum(int(digit) * weight for digit, weight in zip(part, _WEIGHTS, strict=True)) % 11 == 0
        for part in (digits[:6].zfill(10), digits[6:])
    )


def _sixteen_digits(found: re.Match[str]) -> str:
    return ((found[1] or "") + found[2].zfill(10)).zfill(16)


def _compact(account: str) -> str:
    return "".join(account[:200].split()).upper()
