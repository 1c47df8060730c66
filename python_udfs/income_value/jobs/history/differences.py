"""Compares a date's positions under two states of the facts, contract by contract."""

from datetime import date

from duckdb import DuckDBPyConnection

from income_value.catalogue.groups import POSITIONS
from income_value.jobs.history.earlier_positions import models_under
from income_value.warehouse.corrections import corrections_applied
from income_value.warehouse.history.facts import Facts
from income_value.warehouse.history.restatement import Dependencies
from income_value.warehouse.marts import read_marts

_OWNERS = ("distributor", "advisor_id", "household_id")
_BASIS = ("curve_date", "curve_source", "mortality_table", "improvement_scale", "age_rule")
_KEY = ("valuation_date", "carrier", "contract_id")


def create_differences(
    warehouse: DuckDBPyConnection,
    standing: Facts,
    was: Facts,
    now: Facts,
    day: date,
    carrier: str | None,
) -> None:
    """Makes the temporary table `differences`. It adds up to the change in the date's total."""
    types = read_marts()["fct_contract_terms"].types
    terms = [x for x in types if x not in _KEY and not x.endswith("_age_months")]
    for name, facts in [("was", was), ("now", now)]:
        positions = _positions(warehouse, standing, facts, day, terms)
        warehouse.execute(
            f"create temporary table {name} as from ({positions}) "
            "where income_value is not null and coalesce(carrier = ?, true)",
            [carrier],
        )
    changes = ", ".join(
        f"if(was.{x} is distinct from now.{x}, "
        f"concat('{x} ', {_shown(f'was.{x}')}, ' to ', {_shown(f'now.{x}')}), null)"
        for x in (*terms, "reported_value", "value_source", *_OWNERS, *_BASIS)
    )
    corrected = ", ".join(
        [_only_in("now", "was", "corrected"), _only_in("was", "now", "no longer corrected")]
    )
    warehouse.execute(
        f"""
        create temporary table differences as
        select
            {", ".join(_KEY)},
            case
                when was.income_value is null then 'added'
                when now.income_value is null then 'removed'
                else 'changed'
            end as change,
            was.income_value as value_before,
            now.income_value as value_after,
            coalesce(value_after, 0) - coalesce(value_before, 0) as difference,
            if(
                change = 'changed',
                coalesce(nullif(concat_ws('; ', {changes}, {corrected}), ''), 'the rates'),
                nullif(concat_ws('; ', change, {corrected}), change)
            ) as what_changed,
            {", ".join(f"was.{x} as {x}_before, now.{x} as {x}_after" for x in _OWNERS)}
        from was
        full join now using ({", ".join(_KEY)})
        where value_before is distinct from value_after or what_changed != 'the rates'
        """
    )


def _positions(
    warehouse: DuckDBPyConnection, standing: Facts, facts: Facts, day: date, terms: list[str]
) -> str:
    """Worked out again by the models, since the marts keep only those that stand."""
    loads = Dependencies(facts).loads(POSITIONS, day) if day in facts.dates() else {}
    models, sources = models_under(warehouse, standing, facts, day)
    holdings = models.ref("int_holdings")
    of_its_load = {
        "terms": sources["stored.fct_contract_terms"],
        "valued": sources["stored.fct_income_values"],
        "corrected": corrections_applied(warehouse, loads, standing),
    }
    joins = (
        f"left join {rows} as {name} on held.loaded_on = {name}.valuation_date "
        f"and held.carrier = {name}.carrier and held.contract_id = {name}.contract_id"
        for name, rows in of_its_load.items()
    )
    return f"""
        select
            held.{", held.".join(_KEY + _OWNERS)},
            held.income_value, held.reported_value, held.value_source,
            terms.{", terms.".join(terms)}, valued.{", valued.".join(_BASIS)},
            corrected.corrections
        from {holdings} as held {" ".join(joins)}
    """


def _only_in(side: str, other: str, label: str) -> str:
    """The corrections that one side has alone, in words."""
    alone = f"[x for x in {side}.corrections if x not in coalesce({other}.corrections, [])]"
    return f"'{label} ' || nullif(array_to_string({alone}, ', '), '')"


def _shown(column: str) -> str:
    """Stored numbers have eight places, which are mostly zeros."""
    text = f"{column}::varchar"
    number = f"regexp_replace({text}, '\\.?0+$', '')"
    return f"coalesce(if(typeof({column}) like 'DECIMAL%', {number}, {text}), 'blank')"
