"""How many of a book's rows may be rejected: a count, or a share."""

from dataclasses import dataclass
from decimal import Decimal, InvalidOperation

from income_value.errors import InputError


@dataclass(frozen=True)
class RejectionLimit:
    amount: Decimal
    is_percent: bool

    @classmethod
    def parse(cls, given: object) -> "RejectionLimit":
        is_percent = (text := str(given)).endswith("%")
        try:
            amount = Decimal(text.removesuffix("%"))
            is_usable = amount >= 0 and (amount <= 100 if is_percent else amount % 1 == 0)
        except InvalidOperation:
            is_usable = False
        if not is_usable:
            raise InputError(f'"{text}" is neither a count such as 25 nor a share such as 2%.')
        return cls(amount, is_percent)

    def rows(self, rows_read: int) -> int:
        return int(self.amount * rows_read / 100 if self.is_percent else self.amount)

    def __str__(self) -> str:
        return f"{self.amount}{'%' if self.is_percent else ''}"
