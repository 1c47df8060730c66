"""How a published figure comes about: a contract's value, or an owner's distributions."""

from income_value.jobs.explain.contracts import Explanation, explain_contract
from income_value.jobs.explain.owners import OwnerSum, explain_owner

__all__ = ["Explanation", "OwnerSum", "explain_contract", "explain_owner"]
