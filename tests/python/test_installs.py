"""The product away from its checkout: as a wheel, and from git."""

import shutil
import site
import sys
import venv

import pytest

from support import AS_OF, ROOT, WORKED, committed, execute, query

NOT_SOURCE = shutil.ignore_patterns(".*", "__pycache__", "target", "logs", "demo*", "*.duckdb")


def wheel_of(source, folder):
    execute("python", "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, source)
    return next(folder.glob("*.whl"))


def git_address_of(source, folder):
    return f"git+{committed(source)}"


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
