"""The product away from its checkout: as a wheel, and from git."""

import shutil
import site
import sys
import venv

from support import AS_OF, ROOT, WORKED, committed, execute, query

NOT_SOURCE = shutil.ignore_patterns(".*", "__pycache__", "target", "logs", "demo*", "*.duckdb")


def installed_in(environment, package):
    """Makes the environment, and gives its folder of packages."""
    venv.create(environment)
    # The dependencies are borrowed from this environment, so that the test needs no network.
    installed = environment / "lib" / "python{}.{}".format(*sys.version_info) / "site-packages"
    (installed / "borrowed.pth").write_text(site.getsitepackages()[0])
    pip = ["-m", "pip", "install", "--no-deps", "--no-build-isolation", "--ignore-installed"]
    execute(environment / "bin" / "python", *pip, package)
    return installed


def files_of(folder):
    return {x.relative_to(folder) for x in folder.rglob("*") if "__pycache__" not in x.parts}


def test_an_install_runs_in_an_empty_folder_and_writes_only_caches(tmp_path):
    source = shutil.copytree(ROOT, tmp_path / "source", ignore=NOT_SOURCE)
    execute("python", "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, source)
    from_wheel = installed_in(tmp_path / "wheel", next(tmp_path.glob("*.whl")))
    from_git = installed_in(tmp_path / "git", f"git+{committed(source)}")
    shutil.rmtree(source)
    before = files_of(from_git)
    assert files_of(from_wheel) == before
    assert (from_git / "income_value" / "dbt" / "dbt_project.yml").is_file()

    (empty := tmp_path / "empty").mkdir()
    execute(tmp_path / "git" / "bin" / "income-value", "run", WORKED, "--as-of", AS_OF, cwd=empty)

    assert files_of(from_git) == before
    assert [path.name for path in empty.iterdir()] == ["income_value.duckdb"]
    assert query(empty / "income_value.duckdb", "select contracts_valued from marts.runs") == [
        (58,)
    ]
