"""Dollar amounts, as a reader would say them."""

from decimal import Decimal

MINUS = "\N{MINUS SIGN}"
_UNITS = [(1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "K")]


def exact_dollars(amount: Decimal, signed: bool = False) -> str:
    return f"{MINUS if amount < 0 else '+' * signed}${abs(amount):,.2f}"


def short_dollars(amount: Decimal | float, signed: bool = False, digits: int = 3) -> str:
    size = float(f"{abs(amount):.{digits}g}")
    scale, unit = next(((scale, unit) for scale, unit in _UNITS if size >= scale), (1, ""))
    number = f"{size / scale:#.{digits}g}".rstrip(".") if unit else f"{size:.0f}"
    sign = "" if number == "0" else MINUS if amount < 0 else "+" * signed
    return f"{sign}${number}{unit}"
