"""POV records laid out by hand, field after field, owing nothing to the layout seed."""

from decimal import Decimal


def record(*fields):
    text = "".join(fields)
    assert len(text) <= 288
    return text.ljust(300)


def text(value, width):
    return (value or "").replace("-", "").ljust(width)


def number(value, width, decimals):
    return str(int(Decimal(value or 0).scaleb(decimals))).zfill(width)


def percent(value):
    return number(Decimal(value or 0) / 100, 10, 9)


def transmission(contracts, carrier="0123", firm="0456", day="20120214"):
    """`contracts` is a list of lists of 13 records."""
    body = [line for lines in contracts for line in lines]
    count = len(contracts)
    return [
        record("C10", carrier, "PVF", text("TRANSMISSION 1", 30), f"{len(body) + 1:012}", day, "P"),
        record("C12", firm, "    ", f"{count:010}", f"{count:010}"),
        *body,
    ]


def party(contract_id, role, birth_date, gender):
    return record(
        *("C1309", contract_id.ljust(30), text("SECRETNAME", 105), role),
        *(text("987654321", 20), "34", text(birth_date, 8), " " * 7, text(gender, 1)),
    )


def contract(row):
    get, contract_id = row.get, row["contract_id"].ljust(30)
    lines = [
        record("C1301", contract_id, " " * 123, "IRA ", "IMM", " " * 21, "TX"),
        record(
            *("C1302", contract_id, number("1", 16, 2), "AV  "),
            *(number(get("premium"), 16, 2), "PR " if get("premium") else "   "),
        ),
        record("C1303", contract_id, "a fund, which is passed over"),
        party(row["contract_id"], "HA", "1900-01-01", "F"),
    ]
    for life, role in [("secondary", "HC"), ("primary", "G2")]:
        if born := get(f"{life}_birth_date"):
            lines.append(party(row["contract_id"], role, born, get(f"{life}_gender")))
    payout = record(
        *("C1311", contract_id, number(get("payment_amount"), 16, 2), "KN "),
        *(text(get("payment_frequency"), 3), text(get("payout_option"), 2)),
        *(text(get("lives_type"), 1), get("payout_type"), number(get("certain_period"), 4, 0)),
        *(percent(get("payment_increase_pct")), percent(get("assumed_interest_rate_pct"))),
        text(get("levelization"), 1),
        *(text(get("primary_survivor_type"), 1), percent(get("primary_survivor_pct"))),
        *(text(get("secondary_survivor_type"), 1), percent(get("secondary_survivor_pct"))),
        *("0" * 16, "  ", text(get("certain_period_qualifier"), 3), " " * 7),
        *(text(get("payment_start_date"), 8), text(get("payment_end_date") or "0" * 8, 8)),
        *("0" * 10, text(get("payout_change_date"), 8), number(get("payout_change_amount"), 16, 2)),
        *(text(get("payout_change_qualifier"), 2), text(get("payout_change_direction"), 1)),
    )
    return [*lines, payout]


def write(path, lines, line_end="\n", encoding="ascii"):
    path.write_bytes("".join(line + line_end for line in lines).encode(encoding))
    return path


def amounts(contract_id, **by_qualifier):
    fields = (number(amount, 16, 2) + name.ljust(4) for name, amount in by_qualifier.items())
    return record("C1302", contract_id.ljust(30), *fields)
