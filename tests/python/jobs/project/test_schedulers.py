"""A project's run, started as Airflow or Dagster starts a task."""

import json
import logging
import multiprocessing
import os
import pickle
import signal
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from income_value import describe_job, run_job
from income_value.errors import CheckFailedError
from income_value.jobs.steps import build
from support import ROOT, execute, query, without_dbt
from support.close import ACME, NOVEMBER, OCTOBER, Desk

PROJECT = f"curves: curves.csv\nsnapshot: shown.duckdb\ncarriers:\n  {ACME}: {{files: acme.csv}}"


@pytest.fixture
def project(desk, monkeypatch):
    monkeypatch.setattr(build, "run_dbt", without_dbt.run_dbt)
    (desk.folder / "income_value.yml").write_text(PROJECT)
    return desk


def task(folder):
    def state():
        handlers = signal.getsignal(signal.SIGTERM), warnings.showwarning, [*logging.root.handlers]
        return dict(os.environ), Path.cwd(), handlers

    before = state()
    with ThreadPoolExecutor(1) as thread:
        summary = thread.submit(run_job, describe_job(OCTOBER, folder)).result()
    assert state() == before
    return summary.as_dict()


def print_from_a_daemon(folder):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        print(json.dumps(pool.apply(task, [folder])))


def test_a_thread_of_a_daemonic_worker_in_another_folder(project, tmp_path):
    """In a new process, since the first run's imports are what could change its state."""
    script = "from test_schedulers import *; print_from_a_daemon('desk')"
    paths = [ROOT / "python_udfs", ROOT / "tests/python", Path(__file__).parent]
    environment = {"PYTHONPATH": os.pathsep.join(map(str, paths))}
    result = json.loads(execute("python", "-c", script, cwd=tmp_path, env=environment).stdout)
    assert (result["published"], result["run_id"]) == (True, project.latest_run())
    assert query(project.folder / "shown.duckdb", "select income_value::text from marts.runs") == [
        (result["income_value"],)
    ]


def test_a_job_keeps_its_files_when_the_folder_changes(project, tmp_path, monkeypatch):
    monkeypatch.chdir(project.folder)
    job = pickle.dumps(describe_job(OCTOBER, ".", rejected_out="rejected.csv"))
    monkeypatch.chdir(tmp_path)
    assert run_job(pickle.loads(job)).run["run_id"] == project.latest_run()
    assert list(tmp_path.iterdir()) == [project.folder]


def test_runs_in_threads_leave_the_callers_expectations_alone(project, tmp_path):
    from income_value.quality.gate import gx, project_manager

    other, context = Desk.with_files(tmp_path / "other"), gx.get_context(mode="ephemeral")
    (other.folder / "income_value.yml").write_text(PROJECT)
    jobs = [describe_job(OCTOBER, x.folder) for x in (project, other)]
    with ThreadPoolExecutor(2) as threads:
        summaries = list(threads.map(run_job, jobs))
    assert [x.run["run_id"] for x in summaries] == [project.latest_run(), other.latest_run()]
    assert project_manager.get_current_project() is context


def test_a_failure_crosses_processes_with_its_summary(october, project):
    job = describe_job(
        NOVEMBER, project.folder, books=project.folder / "acme_cents.csv", strict=True
    )
    with pytest.raises(CheckFailedError) as raised:
        run_job(job)
    result = pickle.loads(pickle.dumps(raised.value)).summary.as_dict()
    assert json.loads(json.dumps(result)) == result
    assert not result["published"] and result["doubts"][0]["carrier"] == ACME
