"""The distributor's side: reported values, and POV's kinds of file in any order."""

from decimal import Decimal
from itertools import permutations

import pytest

from income_value import value_contracts
from support import AS_OF, LIFE_ONLY, LIFE_ONLY_VALUE, book, pov, read_text_table, write_csv
from support.close import ACME, NOVEMBER, OCTOBER, Desk

LATER = "2012-02-20"


def terms(*ids):
    return [pov.contract(LIFE_ONLY | {"contract_id": x}) for x in ids]


def values(**amounts):
    return [[pov.amounts(x, INV=amount)] for x, amount in amounts.items()]


def send(desk, name, contracts, code="PVF", **header):
    lines = pov.transmission(contracts, **header)
    pov.write(desk.folder / name, [lines[0].replace("PVF", code), *lines[1:]])
    return name


def positions(desk, day=AS_OF):
    rows = desk.query(
        "select contract_id, value_source, income_value::double from marts.fct_positions "
        "where valuation_date = ?",
        day,
    )
    return {contract_id: tuple(rest) for contract_id, *rest in rows}


def test_a_carriers_export_is_the_distributors_book_to_the_cent(october, tmp_path):
    numbers = "name,participant\nAcme Life,0001\nBirch Life,0002\nCedar Life,0003\nOur Wealth,0100"
    (october.folder / "numbers.csv").write_text(numbers)
    firm = Desk(tmp_path / "firm")
    october("export", "--out", firm.folder / "sent.pov", "--participants", "numbers.csv")
    (firm.folder / "income_value.yml").write_text(
        "roster: roster.csv\ncarriers:\n"
        + "".join(f"  {x[:-5]}: {{also_spelled: {x[-4:]}}}\n" for x in numbers.split("\n")[1:4])
    )
    october("export", "--out", firm.folder / "roster.csv")

    done = firm("run", "sent.pov", "--as-of", OCTOBER, "--strict")  # with no curve

    assert "Rows read 60 Valued 0 Received 60 Rejected 0" in done.words
    for mart in ("fct_advisor_aum", "fct_household_aum"):
        totals = f"select columns('distributor|_id$|^income_value') from marts.{mart} order by all"
        assert firm.query(totals) == october.query(totals)
    sources = "select distinct value_source, valued_on::varchar from marts.fct_positions"
    assert firm.query(sources) == [("reported", OCTOBER)]
    firm("report")
    total = october.one("select sum(income_value) from marts.fct_income_values")
    assert f"${total:,}" in (firm.folder / "income_value_report.html").read_text()
    assert "which is reported" in firm("explain", "A001", expect=2).stderr
    assert (
        "days earlier: a gap"
        in firm("run", october.folder / "acme.csv", "--as-of", NOVEMBER, expect=2).stderr
    )


def test_a_value_off_the_standard_can_go_out_as_av(october):
    october("export", "--out", "av.pov", "--off-standard-as", "AV")
    records = [x for x in (october.folder / "av.pov").read_text().splitlines() if x[1:5] == "1302"]
    assert [x[51:54] for x in records] == ["AV "] * 60


def test_each_row_is_valued_received_or_rejected():
    alone = dict.fromkeys(set(LIFE_ONLY) - {"contract_id"})
    rows = [
        {"reported_value": "1"},
        {"reported_value": "-1"},
        {"reported_value": "1", "primary_gender": ""},
    ]
    rows += [alone | {"reported_value": x} for x in ("$1,000.50", "0", "-5", "lots", None)]
    results = value_contracts(book(*rows), AS_OF)
    assert results["status"].tolist() == [
        *("in_payment", "in_payment", "rejected", "received", "received", *["rejected"] * 3)
    ]
    assert results["reported_value"][[0, 3, 4]].tolist() == [1, 1000.5, 0]
    assert results["warnings"][1] == results["reasons"][5] == "reported_value is negative"
    assert results["reasons"][6] == 'reported_value "lots" is not a number'


def test_pov_gives_the_advisor_and_the_other_amounts(desk):
    [lines] = terms("P1")
    agent = pov.record("C1305", "P1".ljust(30), "123456789".ljust(129), "REP7")
    figures = pov.amounts("P1", INV="170000", CV="90000.10", CMP="150000")
    desk("run", send(desk, "a.pov", [[*lines, figures, agent]]), "--as-of", AS_OF)
    assert desk.query(
        "select advisor_id, reported_value_date::varchar, columns('^reported.*value$') "
        "from marts.fct_reported_values"
    ) == [("REP7", AS_OF, 170_000, 1, Decimal("90000.10"), 150_000)]
    assert "123456789" not in str(desk.contents())


def test_other_products_are_passed_over_and_new_business_is_added(desk):
    done = desk("run", "pov_mixed.txt", "--as-of", AS_OF, "--max-rejected", 0, "--strict")
    assert "Rows read 4 Valued 1 Passed over 3 Rejected 0" in done.words
    for name in ("pov_full_pvf.txt", "pov_new_business_pnf.txt"):
        desk("run", name, "--as-of", AS_OF, "--strict")
    assert len(positions(desk)) == 4


@pytest.mark.parametrize("order", [*list(permutations("vnf"))[::2], ["vnf"]], ids="".join)
def test_the_three_kinds_of_file_in_any_order_or_at_once(desk, order):
    files = {
        "v": [send(desk, "v", terms("P1", "P2")), send(desk, "w", terms("Q1"), firm="0789")],
        "n": [send(desk, "n", terms("P2", "P3"), "PNF")],
        "f": [send(desk, "f", values(P1="160000", P4="5"), "PFF")],
    }
    for kinds in order:
        desk("run", *(x for kind in kinds for x in files[kind]), "--as-of", AS_OF)

    computed = dict.fromkeys(["P1", "P2", "P3", "Q1"], ("computed", LIFE_ONLY_VALUE))
    assert positions(desk) == computed | {"P4": ("reported", 5)}
    reconciled = "select contract_id, reported_value from marts.fct_reconciliation"
    assert desk.query(reconciled) == [("P1", 160_000)]
    counts = "select rows_read, contracts_valued, contracts_received from marts.carrier_loads"
    assert desk.query(counts) == [(5, 4, 1)]


def test_a_file_replaces_only_what_it_stands_for(desk):
    def run(*file, **header):
        desk("run", send(desk, "file", *file, **header), "--as-of", AS_OF, "--prefer", "reported")
        return {x: value for x, (_, value) in positions(desk).items()}

    ours = LIFE_ONLY_VALUE
    run(terms("P1", "P2"))
    run(terms("Q1"), firm="0789")
    run(values(Q1="7"), "PFF", firm="0789")
    assert run(values(P1="1", P9="9"), "PFF") == {"P1": 1, "P2": ours, "P9": 9, "Q1": 7}
    assert run(values(P2="2"), "PFF") == {"P1": ours, "P2": 2, "Q1": 7}
    assert run(terms("P2", "P3")) == {"P2": 2, "P3": ours, "Q1": 7}
    desk("undo")
    assert set(positions(desk)) == {"P1", "P2", "Q1"}


def test_a_date_with_part_of_a_book_misses_the_rest_and_does_not_lose_it(desk):
    def movements():
        return dict(desk.query("select contract_id, movement_type from marts.fct_value_movements"))

    others = [f"Q{n}" for n in range(8)]
    first = [send(desk, "p", terms("P1", "P2")), send(desk, "q", terms(*others), firm="0789")]
    desk("run", *first, "--as-of", AS_OF)

    done = desk("run", send(desk, "n", terms("P3"), "PNF"), "--as-of", LATER, "--strict")
    assert "MISSING Part of 0123" in done.words
    assert movements() == {"P3": "new"} | dict.fromkeys(["P1", "P2", *others], "carrier_missing")

    desk("run", send(desk, "p", terms("P1")), "--as-of", LATER, "--strict", "--carry-forward", 6)
    expected = {"P1": "continuing", "P2": "exited", "P3": "new"}
    assert movements() == expected | dict.fromkeys(others, "carried")
    assert "0123 10 2 PARTIAL, carried" in desk("status").words

    desk("run", "q", "--as-of", LATER, "--strict")
    assert movements() == expected | dict.fromkeys(others, "continuing")
    assert "PARTIAL" not in desk("status").words


def test_reported_values_are_checked_too(october):
    october("export", "--out", "all.csv", "--carrier", ACME)
    sent = read_text_table(october.folder / "all.csv")
    sent = sent[["contract_id", "carrier", "distributor"]].assign(INV=sent["income_value"])

    def doubts(day, rows):
        path = write_csv(october.folder / "values.csv", rows)
        done = october.json("run", path, "--as-of", day, "--dry-run")
        return {x["check_name"]: x["message"] for x in done["raised"]}

    october.run(OCTOBER, write_csv(october.folder / "values.csv", sent), "--strict")
    assert october.query(
        "select likely_cause, count(*) from marts.fct_reconciliation group by 1"
    ) == [("agrees", 20)]
    assert doubts(NOVEMBER, sent) == {}
    assert (
        "cents?"
        in doubts(NOVEMBER, sent.assign(INV=sent["INV"].str.replace(".", "")))["reported_value"]
    )
    assert list(doubts(NOVEMBER, sent[:10])) == ["exits"]
    assert "other_carrier" in doubts(OCTOBER, sent.assign(carrier="0001"))
