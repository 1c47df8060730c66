"""income-value quote"""

import re
from collections.abc import Callable
from dataclasses import fields
from datetime import timedelta
from decimal import Decimal
from typing import Any

import click

from income_value.cli import options
from income_value.cli.books import market_options

_DOLLARS = r"\$?(\d+|\d{1,3}(,\d{3})+)(\.\d\d?)?"
_PERCENT = r"(\d+\.?\d*|\.\d+)"
_OPTIONS = {
    "LO": "life only",
    "LC": "life with a certain period",
    "PC": "period certain",
    "TI": "temporary life",
    "IR": "life with installment refund",
    "CR": "life with cash refund",
    "LR": "life with return of premium",
}
_FREQUENCIES = {
    "MO": "a month",
    "BM": "every two months",
    "SP": "a quarter",
    "SA": "every half year",
    "BD": "a year",
    "BW": "every 14 days",
    "EL": "once",
}


class _Written(click.ParamType[Any]):
    """Text of one shape, so that 1,5 is never taken for 15."""

    def __init__(self, name: str, pattern: str, expected: str, read: Callable[[str], Any]) -> None:
        self.name, self._pattern, self._expected, self._read = name, pattern, expected, read

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if not re.fullmatch(self._pattern, value, re.ASCII):
            self.fail(f'"{value}" is not {self._expected}.', param, ctx)
        return self._read(value.replace("$", "").replace(",", ""))


_AMOUNT = _Written("dollars", _DOLLARS, "an amount such as 1000 or 1,234.50", Decimal)
_YEARS = _Written("years", r"\d{1,3}(\.\d+)?", "a number of years such as 70 or 7.5", Decimal)
_SHARE = _Written("share", rf"{_PERCENT}%?|[12]/3", "a share such as 50, 75% or 2/3", str)
_CHANGE = _Written("change", rf"[+-]({_DOLLARS}|{_PERCENT}%)", "a change such as +100 or -25%", str)


def _date(name: str, help: str) -> Callable[[Any], Any]:
    return click.option(name, type=options.IsoDate(), help=help)


def _life(prefix: str, whose: str) -> Callable[[Any], Any]:
    return options.together(
        click.option(f"{prefix}age", type=_YEARS, help=f"{whose} exact age on the date."),
        _date(f"{prefix}birth-date", f"In place of {prefix}age."),
        click.option(f"{prefix}gender", metavar="M|F", help=f"{whose} gender."),
        _date(f"{prefix}death-date", "If this annuitant has died."),
    )


@click.command()
@options.as_of()
@click.option("--payment", type=_AMOUNT, help="Each payment; before income starts, the first.")
@click.option("--premium", type=_AMOUNT, help="Without --payment, find the income that it buys.")
@_life("--", "The annuitant's")
@_life("--joint-", "A second annuitant's")
@click.option(
    "--survivor",
    type=_SHARE,
    help="What continues after either death: a percentage, 2/3 or 1/3. Default: 100.",
)
@click.option("--primary-survivor", type=_SHARE, help="The same, if the first annuitant survives.")
@click.option("--joint-survivor", type=_SHARE, help="The same, if the second annuitant survives.")
@click.option(
    "--option",
    metavar="FORM",
    help="life-only, life-with-period, period-certain, temporary-life, installment-refund, "
    "cash-refund or return-of-premium, or its code. Default: for life, with any period certain.",
)
@click.option("--certain-years", type=_YEARS, help="The period, from the first payment.")
@click.option("--certain-months", type=click.IntRange(0), metavar="N", help="The same, in months.")
@_date("--end-date", "The same, by its last day.")
@click.option(
    "--frequency",
    metavar="NAME",
    help="monthly (the default), every-two-months, quarterly, half-yearly, yearly, fortnightly or "
    "lump-sum, or its code.",
)
@_date("--start-date", "The first payment, past or future. Default: the valuation date.")
@click.option("--defer-years", type=_YEARS, help="In place of --start-date.")
@click.option(
    "--death-benefit",
    type=click.Choice(["premium", "none"], case_sensitive=False),
    help="A death before the first payment ends the contract, and pays this. Default: the "
    "option's guarantee holds from now.",
)
@click.option("--payments-to-date", type=_AMOUNT, help="Against a refund. Default: estimated.")
@click.option("--cola", type=options.Percent(), help="A fixed yearly increase, in percent.")
@click.option("--cpi-linked", is_flag=True, help="Payments follow --cpi or --cpi-rate.")
@click.option("--air", type=options.Percent(), help="A variable payout's assumed interest rate.")
@click.option("--change", type=_CHANGE, help="A change of the payment, such as +100 or -25%.")
@_date("--change-date", "When it applies.")
@click.option(
    "--change-every",
    type=click.Choice(["yearly", "half-yearly", "quarterly", "monthly"], case_sensitive=False),
    help="How often it repeats. Default: never.",
)
@market_options
@options.project
@options.as_json
def quote(as_json: bool, **flags: Any) -> None:
    """Value one annuity, or find the income that a premium buys. It needs no book or warehouse.

    A refund returns --premium. With --payment alone it returns the fair premium: the one that
    equals the contract's value.

    The curve is that of --curve, --treasury or the project. Without any, there is only the
    published one, of 2012-02-14.
    """
    from income_value.cli.display import TerminalProgress, print_json
    from income_value.jobs.quote import Request, quote_contract

    terms = {x.name for x in fields(Request)}
    request = Request(**{name: flags[name] for name in terms})
    job = options.this_project().job(**{name: flags[name] for name in flags.keys() - terms})
    notify = TerminalProgress().notice
    result = quote_contract(request, job, notify)
    for warning in result["warnings"]:
        notify(f"{warning}.")
    (print_json if as_json else _print_quote)(result)


def _print_quote(result: dict[str, Any]) -> None:
    from income_value.cli.display import describe_basis, dollars, print_line

    solved_for = result["solved_for"]
    print_line("INCOME VALUE", dollars(result["income_value"]), bold=solved_for != "payment")
    for part in ("guaranteed", "life-contingent", "death benefit"):
        if 0 < (amount := result[re.sub("[ -]", "_", f"{part} value")]) < result["income_value"]:
            print_line(f"  {part}", dollars(amount))
    print_line(
        "Income",
        f"{dollars(result['payment_amount'])} {_FREQUENCIES[result['payment_frequency']]} "
        f"from {result['payment_start_date']}"
        + ", which the premium buys, to the nearest cent"
        * (solved_for == "payment"),
        bold=solved_for == "payment",
    )
    if premium := result["premium"]:
        fair = ", the fair one: give --premium to refund another" * (solved_for == "premium")
        print_line("Premium", dollars(premium) + fair)
    print_line("Form", "; ".join(_form(result)))
    if lives := _lives(result):
        print_line("Lives", " and ".join(lives))
    print_line("As of", f"{result['valuation_date']}, {result['status'].replace('_', ' ')}")
    print_line("Basis", describe_basis(result))


def _form(result: dict[str, Any]) -> list[str]:
    parts = [_OPTIONS[result["payout_option"]]]
    if end := result["period_end_date"]:
        parts[0] += f" to {end - timedelta(1)}"
    if rate := result["increase_rate"]:
        parts.append(f"{result['increase_type']} of {100 * rate:.4g}% a year")
    if (rate := result["assumed_interest_rate"]) is not None:
        parts.append(f"variable, discounted at its AIR of {100 * rate:g}%")
    if benefit := result["deferral_death_benefit"]:
        parts.append(f"{'nothing' if benefit == 'NONE' else 'the premium'} on death in deferral")
    if day := result["payout_change_date"]:
        amount, rate = result["payout_change_amount"], result["payout_change_rate"]
        size = f"{amount:+,.2f}" if rate is None else f"{100 * rate:+g}%"
        months = result["months_per_change"]
        parts.append(f"{size} on {day}" + (f" and every {months} months" if months else ""))
    return parts


def _lives(result: dict[str, Any]) -> list[str]:
    lives = []
    for life in {None: [], "S": ["primary"], "J": ["primary", "secondary"]}[result["lives_type"]]:
        age, share = result[f"{life}_age"], result[f"{life}_survivor_share"]
        as_survivor = "" if share is None else f" ({100 * share:.4g}% as survivor)"
        lives.append("dead" if age is None else f"{result[f'{life}_gender']} {age}{as_survivor}")
    return lives
