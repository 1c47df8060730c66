"""One contract from a few options, with no book or warehouse."""

from income_value.jobs.quote.request import Request
from income_value.jobs.quote.valuing import quote_contract

__all__ = ["Request", "quote_contract"]
