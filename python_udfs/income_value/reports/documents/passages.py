"""The paragraphs of a statement that explain its figures."""

from typing import Any

from income_value.reports.documents.words import money

Row = dict[str, Any]

NOTICES = (
    "This is not the official statement of our firm or of the insurer. Please compare it with "
    "those, and tell us of any difference. Your annuity is held at the insurer, not by us, and is "
    "not covered by SIPC. Any guarantee rests on the insurer's ability to pay. The value of a "
    "variable payout is not guaranteed."
)
QUESTIONS = [
    (
        "What is INCOME VALUE?",
        "It is an estimate of what your annuity's future payments are worth today. Each payment is "
        "weighed by the chance that it will be made, and discounted at current interest rates.",
    ),
    (
        "Can I withdraw it?",
        "No. Some contracts let you exchange future payments for a lump sum, but the insurer sets "
        "that amount. Ask the insurer.",
    ),
    (
        "Why does it change?",
        "It falls as payments are made and as you grow older. It also falls when interest rates "
        "rise, and rises when they fall. None of this changes the payments that you are owed.",
    ),
    (
        "Why is it not what I paid?",
        "What you paid was one insurer's price on one day. INCOME VALUE uses the same method for "
        "every insurer, and is worked out again for each statement.",
    ),
    (
        "Is it what my beneficiaries would receive?",
        "No. Your contract sets what is paid after a death, which may be nothing.",
    ),
    (
        "Does it take account of my health?",
        "No. It uses life expectancy tables for annuity owners of your age and sex.",
    ),
    (
        "What if something here looks wrong?",
        "Compare it with the insurer's own statement, and tell your advisor and the insurer.",
    ),
]


def new_contracts(contracts: list[Row]) -> list[Row]:
    new = [x for x in contracts if x["is_new"] and x["status"] != "paying_beneficiary"]
    reasons = (
        "A difference is usual, even on the first day. Your premium was one insurer's price when "
        "you bought, which allows for its costs and its own view of interest rates and life "
        "expectancy. INCOME VALUE is worked out afresh on each date, from general interest rates "
        "and life expectancy tables. The difference is not taken from you or added to what you are "
        "owed: your payments stay as your contract sets them."
    )
    paragraphs = [*(_against_premium(x) for x in new if x["premium"]), reasons]
    title = "Why a new annuity's value differs from its premium"
    return [{"title": title, "paragraphs": paragraphs}] * bool(new)


def _against_premium(contract: Row) -> str:
    paid, gap = contract["payments_to_date"], contract["above_premium"]
    about = "about " * contract["is_payments_to_date_estimated"]
    since = f"It has since paid you {about}{money(paid)}, and its" if paid else "Its"
    comparison = f"{money(abs(gap))} {'more' if gap > 0 else 'less'} than" if gap else "the same as"
    return (
        f"You paid a premium of {money(contract['premium'])} for contract "
        f"{contract['contract_id']}. {since} INCOME VALUE is {money(contract['income_value'])}. "
        f"{'Together that is' if paid else 'That is'} {comparison} the premium."
    )


def guarantees(contracts: list[Row]) -> list[Row]:
    has_parts = any(
        x["guaranteed_value"] is not None and x["payout_type"] != "V" for x in contracts
    )
    paragraphs = [
        "The guaranteed part of a value is for payments that the insurer owes whether or not you "
        "live to receive them. The rest is for payments made while you live, and for any refund."
    ] * has_parts
    paragraphs += [
        _after_a_death(x)
        for x in contracts
        if x["death_benefit"] and x["status"] != "paying_beneficiary"
    ]
    paragraphs += [
        f"The insurer reports a commuted value of {money(x['reported_commuted_value'])} for "
        f"contract {x['contract_id']}: the lump sum that it sets against future payments. Ask it "
        "whether you may take that."
        for x in contracts
        if x["reported_commuted_value"] is not None
    ]
    return [{"title": "What your contracts provide", "paragraphs": paragraphs}] * bool(paragraphs)


def _after_a_death(contract: Row) -> str:
    amount, name = money(contract["death_benefit"]), contract["contract_id"]
    if contract["pays_a_lump_sum"]:
        is_estimated = contract["is_payments_to_date_estimated"] and contract["payments_to_date"]
        how = ", by our estimate of the payments made so far" * bool(is_estimated)
        return f"The refund for your beneficiaries now stands at {amount} for contract {name}{how}."
    who = "both annuitants" if contract["lives_type"] == "J" else "you"
    total = (
        f"would vary, and may come to about {amount}"
        if contract["can_vary"]
        else f"add up to {amount}"
    )
    return (
        f"If {who} died now, contract {name} would go on making its remaining certain payments to "
        f"your beneficiaries, as they fall due and not as a lump sum. They {total}."
    )
