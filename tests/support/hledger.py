"""The portal's journal, as hledger reads it."""

import csv
import io
import shutil
import subprocess
from decimal import Decimal
from itertools import groupby

import pytest


def as_hledger(journal_csv):
    """Write each entry as a transaction. No amount is left for hledger to fill in."""
    text = []
    for name, lines in groupby(csv.DictReader(io.StringIO(journal_csv)), lambda row: row["entry"]):
        for number, line in enumerate(lines):
            amount = line["debit"] or f"-{line['credit']}"
            text += [] if number else [f"{line['date']} {name}"]
            text.append(f"    {line['account']}  {amount} {line['currency']}")
    return "\n".join([*text, ""])


def balances(journal_csv):
    """Each account's balance in cents. hledger fails on an entry that is not balanced."""
    if not (program := shutil.which("hledger")):
        pytest.skip("hledger is not installed")
    command = [program, "--file", "-", "balance", "--flat", "--no-total", "--output-format", "csv"]
    done = subprocess.run(
        command, input=as_hledger(journal_csv), capture_output=True, text=True, check=True
    )
    rows = csv.DictReader(io.StringIO(done.stdout))
    return {row["account"]: int(Decimal(row["balance"].split()[0]) * 100) for row in rows}
