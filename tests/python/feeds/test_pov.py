import gzip

import pandas as pd
import pytest

from income_value import value_contracts
from income_value.errors import InputError
from income_value.feeds.pov.layout import read_layout
from support import (
    AS_OF,
    JOINT,
    LIFE_ONLY,
    LIFE_ONLY_VALUE,
    ROOT,
    WORKED,
    book,
    contents,
    pov,
    query,
    read_text_table,
    run,
)

LAYOUT = ROOT / "seeds" / "pov" / "pov_layout.csv"
NOT_IN_POV = [
    "primary_death_date",
    "secondary_death_date",
    "payments_to_date",
    "deferral_death_benefit",
]
ONE = pov.transmission([pov.contract(LIFE_ONLY)])


@pytest.mark.usefixtures("direct_builds")
def test_the_worked_contracts_through_pov_and_no_names_in_the_warehouse(tmp_path):
    worked = read_text_table(WORKED)
    worked = worked[
        worked[NOT_IN_POV].isna().all(axis=1) & (worked["payment_increase_type"] != "CPI")
    ]
    rows = [row.dropna().to_dict() for _, row in worked.iterrows()]
    lines = pov.transmission([pov.contract(row) for row in rows[:5]], firm="0789")
    lines += pov.transmission([pov.contract(row) for row in rows[5:]])
    warehouse = tmp_path / "w.duckdb"

    run(warehouse, pov.write(tmp_path / "book.txt", lines, "\r\n"))

    values = query(
        warehouse, "select contract_id, income_value::varchar from marts.fct_income_values"
    )
    assert dict(values) == {row["contract_id"]: row["expected_income_value"] for row in rows}
    assert len(values) > 40
    assert query(
        warehouse,
        "select carrier, distributor, state, fund_type, source_row from marts.fct_income_values "
        "where contract_id = 'W01'",
    ) == [("0123", "0789", "TX", "IRA", 3)]
    stored = repr(contents(warehouse))
    assert "SECRETNAME" not in stored
    assert "987654321" not in stored


@pytest.mark.parametrize(
    "content",
    [
        "".join(ONE).encode(),
        ("\r".join(ONE) + "\r\x1a").encode(),
        "\n".join(["HDR.S12345", *ONE, "END.S12345"]).encode("utf-16"),
        gzip.compress("\n".join(ONE).encode()),
        "\n".join(ONE).replace("SECRETNAME", "SECRETNAMÉ").encode(),
        "\n".join(ONE).replace("SECRETNAME", "SECRETNAÉ").encode(),
    ],
    ids=["no line ends", "end mark", "envelope", "gzip", "300 letters", "300 bytes"],
)
def test_transfers_change_nothing(content, tmp_path):
    (tmp_path / "book").write_bytes(content)
    assert value_contracts(tmp_path / "book", AS_OF)["income_value"].tolist() == [LIFE_ONLY_VALUE]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([*ONE[:-1], ONE[-1][:150]], "row 8: the record's length is 150, not 300"),
        ([*ONE[:-1], ONE[-1].rstrip()], "row 8: the record's length is 186, not 300"),
        (ONE[:-2], "total count is 7, but it is followed by 1 contract in 4 records"),
        (
            [ONE[0], ONE[1].replace("1", "3", 2).replace("C32", "C12"), *ONE[2:]],
            "submitted count is 3",
        ),
        (ONE[1:], "record 12 has no record 10 above it"),
        ([ONE[0], *ONE[2:]], "record 13/01 has no record 12 above it"),
        ([*ONE, pov.record("C77")], 'row 9: record type "77"'),
    ],
)
def test_a_file_that_is_not_whole_is_refused(lines, message, tmp_path):
    with pytest.raises(InputError, match=message):
        value_contracts(pov.write(tmp_path / "book", lines), AS_OF)


def test_ebcdic_is_named(tmp_path):
    with pytest.raises(InputError, match="EBCDIC"):
        value_contracts(pov.write(tmp_path / "book", ONE, "", "cp037"), AS_OF)


def test_a_faulty_contract_is_rejected_and_the_rest_valued(tmp_path):
    def lines(contract_id, **changes):
        return pov.contract(LIFE_ONLY | {"contract_id": contract_id} | changes)

    withheld = lines("OK")[-1].replace("100000KN", "010000WH")
    contracts = {
        None: [*lines("OK"), withheld],
        "no 13/11 payout record": lines("B")[:-1],
        "2 13/11 payout records, which differ": [*lines("C"), lines("C", payment_amount="5")[-1]],
        "2 annuitants in role G2": [*lines("D"), pov.party("D", "G2", "1950-01-01", "F")],
        'reject codes "013"': [*lines("E")[:-1], lines("E")[-1][:288] + "013".ljust(12)],
        "is not all digits": [x.replace("100000KN", "10000}KN") for x in lines("F")],
    }
    path = pov.write(tmp_path / "book", pov.transmission(list(contracts.values())))
    results = value_contracts(path, AS_OF)
    assert results["income_value"][0] == LIFE_ONLY_VALUE
    assert set(results["carrier"]) == {"0123"}
    for reason, given in zip(list(contracts)[1:], results["reasons"][1:], strict=True):
        assert reason in given


def test_a_contingent_annuitant_and_a_share_of_nothing(tmp_path):
    terms = JOINT | {"primary_survivor_type": "P", "primary_survivor_pct": "0"}
    lines = [x.replace("HC98", "HD98") for x in pov.contract(LIFE_ONLY | terms)]
    from_pov = value_contracts(pov.write(tmp_path / "book", pov.transmission([lines])), AS_OF)
    assert from_pov["income_value"][0] == value_contracts(book(terms), AS_OF)["income_value"][0]


def test_another_months_file_is_pointed_out(tmp_path):
    with pytest.warns(UserWarning, match="dated 20120214, but is valued at 2012-02-15"):
        value_contracts(pov.write(tmp_path / "book", ONE), "2012-02-15")


def test_a_corrected_layout_is_followed(tmp_path):
    layout = pd.read_csv(LAYOUT, dtype=str).set_index("field")
    layout.loc["payment_amount", "implied_decimals"] = "3"
    layout.to_csv(tmp_path / "layout.csv")
    path = pov.write(tmp_path / "book", ONE)
    results = value_contracts(path, AS_OF, pov_layout=tmp_path / "layout.csv")
    assert results["payment_amount"][0] == 100


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("role,141,142", "role,141,166", "role overlaps birth_date in record 13/09"),
        ("13/09,role", "13/09,part", "record 13/09 lacks the field role"),
        ("13/09,role", "14,role", '"14" is not one of'),
        ("role,141,142", "role,141,140", "column last_position"),
    ],
)
def test_a_faulty_layout_is_refused(old, new, message, tmp_path):
    (tmp_path / "layout.csv").write_text(LAYOUT.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        read_layout(tmp_path / "layout.csv")
