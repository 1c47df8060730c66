"""What the tests share: data, books, and the command as a user runs it."""

import contextlib
import csv
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path
from unittest import mock

import duckdb
import pandas as pd
import pytest

from income_value.catalogue.groups import USUAL_MARTS
from income_value.cli import main
from income_value.jobs.project.description import Job
from income_value.jobs.steps.describe import describe
from income_value.jobs.subjects import SUBJECTS
from income_value.warehouse.direct_build import built_directly

ROOT = Path(__file__).resolve().parents[3]
DATA = ROOT / "tests" / "python" / "data"
WORKED = DATA / "worked_contracts.csv"
AS_OF = "2012-02-14"
# Shortens the run of a test that needs no other marts.
VALUES_ONLY = [x for group in USUAL_MARTS for x in ("--without", group)]
BIN = Path(sys.executable).parent

LIFE_ONLY = {
    "contract_id": "A1",
    "payout_type": "F",
    "payment_amount": "1000.00",
    "payment_frequency": "MO",
    "payment_start_date": "2009-06-01",
    "payout_option": "LO",
    "lives_type": "S",
    "primary_birth_date": "1944-09-20",
    "primary_gender": "M",
}
LIFE_ONLY_VALUE = 169_060.93  # worked contract W01
JOINT = {"lives_type": "J", "secondary_birth_date": "1947-03-05", "secondary_gender": "F"}


def book(*changes):
    """A contract for each set of changes to the life-only one, numbered from A1."""
    rows = [LIFE_ONLY | {"contract_id": f"A{n}"} | row for n, row in enumerate(changes, start=1)]
    return pd.DataFrame(rows)


def read_text_table(path):
    return pd.read_csv(path, dtype=str)


def write_csv(path, table):
    table.to_csv(path, index=False)
    return path


def curve_on(*dates, shift=0.0):
    """The published curve, moved by `shift` percent, on each of the dates."""
    seed = pd.read_csv(ROOT / "seeds" / "assumptions" / "yield_curves.csv")
    moved = seed.assign(treasury_rate_pct=(seed["treasury_rate_pct"] + shift).round(8))
    return pd.concat(moved.assign(curve_date=day) for day in dates)


def seed_rows(name):
    with next((ROOT / "seeds").rglob(f"{name}.csv")).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def execute(program, *arguments, cwd=None, env=None, expect=0, **options):
    """Runs a program of this environment. `output` is all that it printed."""
    done = subprocess.run(
        [BIN / program, *map(str, arguments)],
        cwd=cwd,
        env=_environment(env),
        capture_output=True,
        text=True,
        **options,
    )
    return _checked(done, expect)


def income_value(*arguments, cwd=None, env=None, expect=0, apart=False, **options):
    """The command: in this process, which is quick, or `apart` in one of its own."""
    if apart:
        return execute("income-value", *arguments, cwd=cwd, env=env, expect=expect, **options)
    with (
        contextlib.chdir(cwd or Path.cwd()),
        contextlib.redirect_stdout(io.StringIO()) as out,
        contextlib.redirect_stderr(io.StringIO()) as err,
        mock.patch.dict(os.environ, _environment(env), clear=True),
    ):
        code = main([str(x) for x in arguments])
    done = subprocess.CompletedProcess(arguments, code, out.getvalue(), err.getvalue())
    return _checked(done, expect)


def _environment(more):
    environment = {k: v for k, v in os.environ.items() if not k.startswith("INCOME_VALUE_")}
    return environment | {name: str(value) for name, value in (more or {}).items()}


def _checked(done, expect):
    done.output, done.words = done.stdout + done.stderr, " ".join(done.stdout.split())
    assert done.returncode == expect, done.output
    assert "Traceback" not in done.output
    return done


def run(warehouse, *arguments, as_of=AS_OF, **options):
    return income_value("run", *arguments, "--as-of", as_of, "--warehouse", warehouse, **options)


def query(warehouse, sql, *parameters):
    """On a bare DuckDB, which has none of our functions."""
    with duckdb.connect(warehouse, read_only=True) as connection:
        return connection.execute(sql, parameters).fetchall()


def frame(warehouse, sql):
    with duckdb.connect(warehouse, read_only=True) as connection:
        return connection.execute(sql).df()


def contents(warehouse):
    """Every row of every table, to show that nothing has changed."""
    with duckdb.connect(warehouse, read_only=True) as connection:
        tables = "select schema_name || '.' || table_name from duckdb_tables()"
        return {
            name: connection.execute(f"from {name} order by all").fetchall()
            for (name,) in connection.execute(tables).fetchall()
        }


def copy_project(folder):
    for name in ("analyses", "command", "macros", "models", "seeds", "tests/dbt"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("dbt_project.yml", "profiles.yml"):
        shutil.copy(ROOT / name, folder)
    return folder


def committed(folder):
    """Makes it a git repository, and gives its address."""
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], [*author, "commit", "--message", "Test"]):
        subprocess.run(["git", *command], cwd=folder, check=True, capture_output=True)
    return folder.as_uri()


def in_old_duckdb(path, *queries):
    """Each query's rows, as text, from a client of DuckDB 1.x."""
    if not (client := BIN.parent / "old-duckdb").exists():
        pytest.skip("`make install-old-duckdb` has not been run")
    script = (
        "import duckdb, sys; assert duckdb.__version__.startswith('1.')\n"
        "connection = duckdb.connect(sys.argv[1], read_only=True)\n"
        "for sql in sys.argv[2:]: print(connection.execute(sql).fetchall())"
    )
    done = execute("python", "-c", script, path, *queries, env={"PYTHONPATH": client})
    return done.stdout.splitlines()


def replace_in(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def public_file(name):
    path = ROOT.parent / "shared" / "public_files" / name
    if not path.exists():
        pytest.skip(f"{name} is a third party's download, which the project does not carry")
    return path


def models_of(subject, table, *names, **options):
    """Some models over a book, as a command with these options would build them, without dbt."""
    inputs = describe(Job.of(books=[table], **options), print, SUBJECTS[subject].book)
    with built_directly(inputs) as models:
        return [models.select(name).df() for name in names]
