"""A firm's quarter, a household for each thing that can happen to a contract."""

import pandas as pd
from pypdf import PdfReader

from support import LIFE_ONLY, curve_on, write_csv
from support.close import DECEMBER, NOVEMBER, OCTOBER, Desk

SEPTEMBER = "2025-09-30"
DATES = [SEPTEMBER, OCTOBER, NOVEMBER, DECEMBER]
ODD_ID = '../#panic("x") *é* <b>=1'
BASE = LIFE_ONLY | {"carrier": "Acme", "distributor": "Ours", "advisor_id": "ANN"}
NEW = {
    "issue_date": "2025-11-16",
    "payment_start_date": "2025-12-16",
    "premium": "150000",
    "payout_option": "CR",
}
WIDOW = {
    "lives_type": "J",
    "secondary_birth_date": "1947-03-05",
    "secondary_gender": "F",
    "secondary_survivor_type": "H",
    "primary_survivor_type": "H",
    "primary_death_date": "2020-01-01",
    "payment_start_date": "2026-01-01",
    "payment_amount": "900",
}
RISING = {"payment_start_date": "2020-01-05", "payment_increase_pct": "3"}
THEIRS = {"distributor": "Rival", "advisor_id": "SECRET", "household_id": "PLAIN"}

# Each contract's row on each date. Its household has its name, unless the row says otherwise.
CONTRACTS = {
    "PLAIN": [{}] * 4,
    "RICH": [{"payment_amount": "3000"}] * 4,
    "NEW": [None, None, NEW, NEW],
    "LEFT": [{}, {}, None, None],
    "DIED": [{}, {}, *[{"primary_death_date": "2025-11-10"}] * 2],
    "MOVED": [{}, {}, *[{"household_id": "SHARED", "advisor_id": "BOB"}] * 2],
    "SHARED": [{}] * 4,
    "BROKEN": [{}, {}, {}, {"primary_gender": ""}],
    "WHOLE": [{"household_id": "BROKEN"}] * 4,
    "MENDED": [{}, {"primary_gender": ""}, {}, {}],
    "WIDOW": [WIDOW] * 4,
    "RISING": [RISING] * 4,
    "LATE": [{"carrier": "Late Life"}] * 3 + [None],
    "ODD": [{"household_id": ODD_ID}] * 4,
    "RIVAL-1": [THEIRS | {"payment_amount": "777.77"}] * 4,
    "HUSH": [{"distributor": "Quiet", "premium": "99000", "issue_date": "2025-02-01"}] * 4,
}
FILES = {
    "rules.csv": "distributor,display,disclosure\nOurs,included,Our own words\nQuiet,hidden,",
    "tiers.csv": "distributor,from_assets,annual_rate_pct\nOurs,0,1\nOurs,500000,0.5\nRival,0,2",
    "others.csv": "distributor,household_id,other_assets\nOurs,RICH,900000\nRival,PLAIN,1000",
    "income_value.yml": "statement_rules: rules.csv\nfee_schedules: tiers.csv\n"
    "other_assets: others.csv\ncarry_forward_days: 45\n",
}


def build(folder):
    desk = Desk(folder)
    for name, text in FILES.items():
        (folder / name).write_text(text)
    curves = pd.concat(curve_on(day, shift=at / 10) for at, day in enumerate(DATES))
    write_csv(folder / "curves.csv", curves)
    for at, day in enumerate(DATES):
        rows = [
            BASE | {"contract_id": name, "household_id": name} | months[at]
            for name, months in CONTRACTS.items()
            if months[at] is not None
        ]
        rows.append(
            {key: BASE[key] for key in ("distributor", "advisor_id")}
            | {"carrier": "Told Life", "contract_id": "TOLD", "reported_value": 50_000}
            | {"household_id": "TOLD"}
        )
        write_csv(folder / "book.csv", pd.DataFrame(rows))
        desk.run(day, "book.csv", "--accept", "A small book")


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())
