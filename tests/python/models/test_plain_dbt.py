"""The project as an analytics engineer meets it: `dbt build` and `dbt docs generate`."""

import json
import shutil

import duckdb
import pytest

from support import ROOT, copy_project, execute, query, seed_rows
from support.plain_dbt import dbt


@pytest.fixture(scope="module")
def project(built_once):
    def build(folder):
        copy_project(folder)
        dbt("--warn-error", "build", "-s", "+fct_income_values", cwd=folder)
        dbt("--warn-error", "build", cwd=folder)
        industry = "(from (values ('Synthetic Alder Life', 1), ('All other', 3)) t(carrier, sales))"
        later = json.dumps({"valuation_date": "2012-02-20", "industry_relation": industry})
        for _ in range(2):
            dbt("run", "--vars", later, cwd=folder)
        dbt("docs", "generate", cwd=folder)

    return built_once("plain_dbt", build)


@pytest.fixture(scope="module")
def nodes(project):
    return json.loads((project / "target" / "manifest.json").read_text())["nodes"]


def test_each_date_adds_the_sample_to_the_history_once(project):
    counts = query(
        project / "dev.duckdb",
        "select valuation_date::varchar, count(*) from marts.fct_income_values group by 1",
    )
    size = len(seed_rows("sample_contracts"))
    assert dict(counts) == {"2012-02-14": size, "2012-02-20": size}


def test_a_selection_records_only_the_subject_that_it_built(project):
    assert query(
        project / "dev.duckdb",
        "select list(subject) from marts.runs group by run_id order by min(built_at) limit 1",
    ) == [(["income_value"],)]


def test_every_model_and_seed_is_described(nodes):
    subjects = [node for node in nodes.values() if node["resource_type"] in ("model", "seed")]
    assert [node["name"] for node in subjects if not node["description"].strip()] == []


def test_every_mart_has_a_contract_a_key_test_and_described_columns(project, nodes):
    catalog = json.loads((project / "target" / "catalog.json").read_text())["nodes"]
    marts = {key: node for key, node in nodes.items() if node["schema"] == "marts"}
    keyed = {
        node["attached_node"]
        for node in nodes.values()
        if node.get("test_metadata", {}).get("name") in ("unique_key", "unique")
    }
    assert "model.income_value.fct_income_values" in marts
    for key, mart in marts.items():
        described = {name for name, column in mart["columns"].items() if column["description"]}
        assert described == set(catalog[key]["columns"]), key
        assert mart["contract"]["enforced"], key
        assert key in keyed


def test_money_is_decimal(project):
    floating = query(
        project / "dev.duckdb",
        """
        select table_name, column_name from duckdb_columns()
        where schema_name = 'marts' and data_type not like 'DECIMAL%'
            and regexp_matches(column_name, '(_value|^premium|_amount|^payments_to_date)$')
        """,
    )
    assert floating == []


def test_the_second_date_has_its_movements(project):
    assert query(
        project / "dev.duckdb",
        "select opening_date::varchar, count(*) from marts.fct_value_movements group by 1",
    ) == [("2012-02-14", len(seed_rows("sample_contracts")))]


def test_every_worked_query_gives_rows(project):
    compiled = list((project / "target" / "compiled" / "income_value" / "analyses").glob("*.sql"))
    assert len(compiled) == len(list((ROOT / "analyses").glob("*.sql"))) > 0
    for path in compiled:
        assert '"dev"."marts".' in path.read_text()
        rows = query(project / "dev.duckdb", path.read_text())
        pasted = query(project / "dev.duckdb", (ROOT / "analyses" / path.name).read_text())
        assert len(pasted) == len(rows), path.name
        assert bool(rows) != ("fct_invoice_lines" in path.read_text())  # only the command issues


def test_a_tie_fails_on_one_cent(project, tmp_path):
    copy = shutil.copytree(project, tmp_path / "project")
    with duckdb.connect(copy / "dev.duckdb") as connection:
        connection.execute(
            "update marts.fct_distributor_aum set income_value = income_value + 0.01"
        )
    assert (
        "FAIL 1"
        in execute("dbt", "test", "--select", "distributor_aum_ties", cwd=copy, expect=1).stdout
    )
