"""The product away from its checkout: as a wheel, from git, and as a dbt package."""

import shutil
import site
import subprocess
import sys
import venv

import pytest

from income_value import value_contracts
from support import AS_OF, ROOT, WORKED, copy_project, execute, frame, query

NOT_SOURCE = shutil.ignore_patterns(".*", "__pycache__", "target", "logs", "demo*", "*.duckdb")


def wheel_of(source, folder):
    execute("python", "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, source)
    return next(folder.glob("*.whl"))


def git_address_of(source, folder):
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], [*author, "commit", "--message", "Test"]):
        subprocess.run(["git", *command], cwd=source, check=True, capture_output=True)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [wheel_of, git_address_of])
def test_an_install_runs_in_an_empty_folder_and_writes_only_caches(package, tmp_path):
    source = shutil.copytree(ROOT, tmp_path / "source", ignore=NOT_SOURCE)
    environment, empty = tmp_path / "venv", tmp_path / "empty"
    empty.mkdir()
    venv.create(environment)
    # The dependencies are borrowed from this environment, so that the test needs no network.
    installed = environment / "lib" / "python{}.{}".format(*sys.version_info) / "site-packages"
    (installed / "borrowed.pth").write_text(site.getsitepackages()[0])
    pip = ["-m", "pip", "install", "--no-deps", "--no-build-isolation", "--ignore-installed"]
    execute(environment / "bin" / "python", *pip, package(source, tmp_path))
    shutil.rmtree(source)

    def files():
        return {path for path in installed.rglob("*") if "__pycache__" not in path.parts}

    before = files()
    execute(environment / "bin" / "income-value", "run", WORKED, "--as-of", AS_OF, cwd=empty)

    assert installed / "income_value" / "dbt" / "dbt_project.yml" in before
    assert files() == before
    assert [path.name for path in empty.iterdir()] == ["income_value.duckdb"]
    assert query(empty / "income_value.duckdb", "select contracts_valued from marts.runs") == [
        (58,)
    ]


def test_the_example_project_values_its_own_table(tmp_path):
    example = copy_project(tmp_path) / "examples" / "own_dbt_project"
    shutil.copytree(ROOT / "examples" / "own_dbt_project", example, ignore=NOT_SOURCE)

    execute("dbt", "deps", cwd=example)
    execute("dbt", "build", cwd=example)

    warehouse = example / "own.duckdb"
    expected = value_contracts(
        frame(warehouse, "from annuity_contracts"),
        "2012-02-29",
        curve=example / "seeds" / "month_end_curves.csv",
    )
    [(rep, total)] = query(warehouse, "select rep_code, income_value::double from value_by_rep")
    assert (rep, total) == ("R1", round(expected["income_value"].sum(), 2))
    assert query(warehouse, "select contract_id, reasons from main_marts.rejected_contracts") == [
        ("P-003", "primary_gender is missing")
    ]
