"""Nothing is half registered: each declaration has its SQL and its flag, and the reverse."""

import re
import shutil

import pytest

from income_value.catalogue.checks import LOAD_CHECKS, THRESHOLDS
from income_value.catalogue.groups import ALL_GROUPS, OTHER_GROUPS
from income_value.catalogue.option import Section, option
from income_value.catalogue.options import OPTIONS, PROJECT_KEYS, REMEMBERED_TABLES
from income_value.catalogue.settings import SETTINGS
from income_value.cli import commands
from income_value.warehouse.landing import RAW_TABLES
from income_value.warehouse.marts import read_marts
from support import ROOT, execute, replace_in

MODELS = {path.stem: path.read_text() for path in (ROOT / "models").rglob("*.sql")}
MACROS = [x.read_text() for x in (ROOT / "macros").rglob("*.sql") if x.stem != "catalogue"]
SQL = "\n".join([*MODELS.values(), *MACROS])


def test_each_check_has_its_sql_once():
    assert sorted(re.findall(r"'(\w+)' as check_name", SQL)) == sorted(LOAD_CHECKS)
    assert set(re.findall(r"\bcheck_(\w+)", SQL)) - {"name", "skip"} == {x.name for x in THRESHOLDS}


def test_each_setting_and_table_is_read():
    assert [name for name in SETTINGS if not re.search(rf"\b{name}\b", SQL)] == []
    reading = r"(?:supplied\w*|remembered\w*|assumption|source)\(\s*(?:'raw', )?'(\w+)'"
    assert set(re.findall(reading, SQL)) - {"raw", "stored", "reported_values"} == set(RAW_TABLES)
    assert set(re.findall(r"remembered\w*\(\s*'(\w+)'", SQL)) == {
        name for name, group in REMEMBERED_TABLES.items() if ALL_GROUPS[group].looks_back
    }


def test_each_group_has_marts_that_are_restated_with_it():
    named = re.findall(r"'([\w-]+)'", " ".join(re.findall(r"(?:in_group|builds)\((.*?)\)", SQL)))
    assert set(named) - {"valuation"} <= {*ALL_GROUPS, *OTHER_GROUPS}
    groups = {name: mart.mart_group for name, mart in read_marts().items()}
    assert set(groups.values()) - {None} == set(ALL_GROUPS)
    for name, group in groups.items():
        opening = re.match(r"{{ in_group\('([\w-]+)'\) }}", MODELS[name])
        own = opening[1] if opening and opening[1] in ALL_GROUPS else None
        assert own == (None if group in ("positions", "checks", "events") else group), name


def test_each_flag_is_on_a_command_and_what_a_date_remembers_can_be_rebuilt():
    taken = {name: {x.name for x in command.params} for name, command in commands.commands.items()}
    assert {name for name, x in OPTIONS.items() if x.flag} <= set().union(*taken.values())
    for name, x in OPTIONS.items():
        if x.group and x.section is not Section.CHECKS:
            assert name in taken["run"] & taken["rebuild"] & PROJECT_KEYS.keys()


def test_a_declaration_that_leads_nowhere_is_refused():
    with pytest.raises(LookupError, match="no group statments"):
        Section.MARTS.option("Help.", group="statments")
    with pytest.raises(LookupError, match="needs a section"):
        option("Help.", example="5")


def test_a_stale_list_is_found(tmp_path):
    macros = shutil.copy(ROOT / "macros" / "catalogue.sql", tmp_path / "catalogue.sql")
    check = ("cog", "-P", "-I", ROOT / "tools", "-p", "import generated", "--check", macros)
    execute(*check)
    replace_in(macros, "'months_per_change', ", "")
    assert "(changed)" in execute(*check, expect=5).stdout


def test_only_the_edges_know_who_is_building():
    edges = ("macros/edges/", "models/staging/", "models/intermediate/history/")
    files = [
        x for folder in ("macros", "models", "tests/dbt") for x in (ROOT / folder).rglob("*.*")
    ]
    knowing = [
        x.relative_to(ROOT).as_posix() for x in files if "inputs_are_landed" in x.read_text()
    ]
    assert knowing and [name for name in knowing if not name.startswith(edges)] == []
