import contextlib
import gc
import os
import shutil
import uuid
from unittest import mock

import pytest
from filelock import FileLock

from income_value.warehouse.dbt_process import keeping_dbt
from support import ROOT, WORKED, close, copy_project, postgres, run, story, without_dbt

gc.set_threshold(100_000)  # with dbt's and Great Expectations' objects, the usual 700 is costly


@pytest.fixture(scope="session", autouse=True)
def one_dbt():
    """It serves every command that is run in this process."""
    paths = [str(ROOT / "tests/python/support/quick_dbt"), os.environ.get("PYTHONPATH")]
    with contextlib.ExitStack() as session:
        with mock.patch.dict(os.environ, PYTHONPATH=os.pathsep.join(filter(None, paths))):
            session.enter_context(keeping_dbt())
        yield


@pytest.fixture
def direct_builds(monkeypatch):
    """For a test of what happens around the build, which needs no dbt."""
    monkeypatch.setattr("income_value.jobs.steps.build.run_dbt", without_dbt.run_dbt)


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    """A folder that `build` fills once for all test processes. Tests only read it."""
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base

    def folder_of(name, build):
        folder, done = base / name, base / f"{name}.done"
        with FileLock(base / f"{name}.lock"):
            if not done.exists():
                shutil.rmtree(folder, ignore_errors=True)
                folder.mkdir()
                build(folder)
                done.touch()
        return folder

    return folder_of


@pytest.fixture(scope="session")
def worked_warehouse(built_once):
    """The worked contracts, with what the run printed and its Data Docs beside them."""

    def build(folder):
        done = run(folder / "w.duckdb", WORKED, "--cpi-rate", 3, "--data-docs", folder / "docs")
        (folder / "printed.txt").write_text(done.output)

    return built_once("worked", build) / "w.duckdb"


@pytest.fixture
def own_warehouse(worked_warehouse, tmp_path):
    """A copy of the worked warehouse, to write to."""
    return shutil.copyfile(worked_warehouse, tmp_path / "own.duckdb")


@pytest.fixture
def own_project(tmp_path, monkeypatch):
    """A copy of the dbt project, to edit, which the Python functions then use."""
    project = copy_project(tmp_path / "project")
    monkeypatch.setenv("INCOME_VALUE_PROJECT_DIR", str(project))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))  # or each would leave a parse
    return project


@pytest.fixture(scope="session")
def history(built_once):
    """Three month-ends of the story in support/story.py, the middle one loaded last."""
    return built_once("history", story.build) / "w.duckdb"


@pytest.fixture
def desk(tmp_path):
    """A folder with the files of data/close, and no warehouse yet."""
    return close.Desk.with_files(tmp_path / "desk")


@pytest.fixture
def october(built_once, desk):
    """That folder, after a good October from Acme, Birch and Cedar."""
    return close.after_a_shared_step(
        built_once, "october", desk, lambda x: x.load_all(close.OCTOBER)
    )


@pytest.fixture
def november(built_once, october):
    """And then a good November from Acme alone."""
    return close.after_a_shared_step(
        built_once, "november", october, lambda x: x.run(close.NOVEMBER, "acme.csv")
    )


@pytest.fixture(scope="session")
def postgres_server():
    if not postgres.programs():
        pytest.skip("PostgreSQL is not installed")
    with postgres.running("fsync=off") as server:
        yield server


@pytest.fixture
def database(postgres_server, monkeypatch):
    """An empty one, whose password is in the environment."""
    monkeypatch.setenv("PGPASSWORD", postgres.PASSWORD)
    return postgres_server.created(uuid.uuid4().hex)
