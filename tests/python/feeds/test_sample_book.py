from datetime import date

import pandas as pd
import pytest

from income_value import value_contracts
from income_value.feeds.samples.book import sample_book
from support import AS_OF, ROOT, income_value, seed_rows

DAY = date.fromisoformat(AS_OF)


@pytest.fixture(scope="module")
def sample():
    return sample_book(20_000, DAY, seed=0).read_pandas()


def survey_shares(dimension):
    survey = pd.DataFrame(seed_rows("survey_mix")).query("dimension == @dimension")
    quotes = survey.filter(like="_quotes").astype(int).sum(axis="columns")
    return quotes.groupby(survey["category"]).sum() / quotes.sum()


def test_the_seed_is_what_the_command_writes(tmp_path):
    done = income_value("sample", "--size", 200, cwd=tmp_path)
    seed = ROOT / "seeds" / "sample" / "sample_contracts.csv"
    assert (tmp_path / "sample_book.csv").read_text() == seed.read_text()
    assert "synthetic" in done.stdout


def test_another_seed_gives_another_book():
    assert sample_book(50, DAY, seed=1).read_all() != sample_book(50, DAY, seed=2).read_all()


def test_every_contract_is_valued_and_every_form_occurs(sample):
    results = value_contracts(sample, AS_OF)
    assert results["reasons"].dropna().tolist() == []
    assert results["warnings"].dropna().tolist() == []
    assert set(results["payout_option"]) == {"LO", "LC", "PC", "TI", "IR", "CR", "LR"}
    assert results["carrier"].str.startswith("Synthetic").all()


@pytest.mark.parametrize(
    ("dimension", "column"),
    [("fund_type", "fund_type"), ("state", "state"), ("frequency", "payment_frequency")],
)
def test_the_mix_follows_the_survey(sample, dimension, column):
    shares = sample[column].value_counts(normalize=True)
    # Four standard errors, or the 1% of frequencies that the survey does not have.
    assert shares.sub(survey_shares(dimension), fill_value=0).abs().max() < 0.015


def test_the_book_changes_from_month_to_month(tmp_path):
    income_value("sample", "--size", 3_000, "--as-of", "2026-01-31", "--months", 3, cwd=tmp_path)
    folder = tmp_path / "sample_books"
    first, last = (
        value_contracts(
            folder / f"book_{day}.csv",
            day,
            curve=folder / "illustrative_curves.csv",
            cpi_rate_pct=2.5,
        ).set_index("contract_id")
        for day in ("2025-11-30", "2026-01-31")
    )
    both = first.index.intersection(last.index)
    assert len(both) < min(len(first), len(last))
    assert (first["payment_amount"][both] < last["payment_amount"][both]).any()
    assert first["reasons"].isna().all()
    assert set(zip(last["curve_source"], last["is_standard_basis"], strict=True)) == {
        ("illustrative", False)
    }
