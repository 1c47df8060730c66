"""A project folder, as its user meets it."""

import re
import shutil

import pytest

from income_value import describe_job, run_job
from income_value.errors import CheckFailedError, InputError
from income_value.jobs.project.project_file import find_project
from income_value.jobs.steps import build
from support import replace_in, without_dbt
from support.close import ACME, BIRCH, CEDAR, DECEMBER, JANUARY, NOVEMBER, OCTOBER, Desk

CARRIERS = """carriers:
  Acme Life: {files: "books/{date}/acme*", also_spelled: Acme Life Inc}
  Birch Life: {files: "sftp/birch_{date:%Y%m}.csv", mapping: birch.yml}
  Cedar Life:
    files: books/{date}/cedar*
    mapping: cedar.yml
"""


@pytest.fixture
def project(desk):
    desk("init")
    replace_in(desk.folder / "income_value.yml", "carriers:\n", CARRIERS)
    shutil.copy(desk.folder / "curves.csv", desk.folder / "market" / "curves")
    return desk


def arrive(project, name, place):
    (project.folder / place).parent.mkdir(exist_ok=True)
    shutil.copy(project.folder / name, project.folder / place)


def job_of(project, **options):
    return describe_job(OCTOBER, project.folder, **options)


def test_a_month_arrives_in_pieces(project):
    assert "No book has arrived" in project("run", "--as-of", OCTOBER, expect=2).stderr
    for name in ("acme_half.csv", "acme_part2.csv"):
        arrive(project, name, f"books/{OCTOBER}/{name}")
    arrive(project, "acme_half.csv", f"books/{OCTOBER}/Copy of acme_half.csv")
    arrive(project, "fees.csv", f"books/{OCTOBER}/cedar.csv.part")
    arrive(project, "birch.csv", "sftp/birch_202510.csv")

    done = project("run", "--as-of", OCTOBER)

    assert "Valued 40 Rejected 0" in done.words and "is taken once" in done.stderr
    assert f"MISSING {CEDAR}, which has sent nothing yet" in done.words

    arrive(project, "acme_inc.csv", f"books/{NOVEMBER}/acme.csv")
    arrive(project, "cedar.csv", f"books/{NOVEMBER}/cedar.csv")
    done = project.json("run", "--as-of", NOVEMBER)
    assert [x["carrier"] for x in done["loads"]] == [ACME, CEDAR]
    assert ([x["carrier"] for x in done["missing"]], done["doubts"]) == ([BIRCH], [])
    assert done["published"] and done["run_id"] == project.latest_run()
    assert done["income_value"] == str(
        project.one("select max_by(income_value, built_at) from marts.runs")
    )

    arrive(project, "acme_cents.csv", f"books/{DECEMBER}/acme.csv")
    arrive(project, "cedar.csv", f"books/{DECEMBER}/cedar.csv")
    assert "--accept" in project("run", "--as-of", DECEMBER, expect=1).words
    project("run", "--as-of", DECEMBER, "--carrier", "cedar life")
    words = project("status").words
    assert f"{ACME} 20 20 LATE, carried {BIRCH} 20 LATE, carried LATE {CEDAR} LATE 20 20" in words
    assert re.findall(r"NOT LOADED (\S+),", words) == [f"books/{DECEMBER}/acme.csv"]

    project("run", "--as-of", DECEMBER, "--no-strict")
    december = project.json("status")["dates"][-1]
    assert [x["state"] for x in december["carriers"]] == ["doubtful", "late", "ok"]
    assert december["waiting_files"] == [] and "cents?" in december["doubts"][0]["message"]


def test_status_shows_files_from_before_the_first_date(project):
    def waiting(*options):
        return re.findall(r"NOT LOADED books/(\S+)/", project("status", *options).words)

    for day in ("2021-06-30", OCTOBER, NOVEMBER):
        arrive(project, "acme.csv", f"books/{day}/acme.csv")
    replace_in(project.folder / "income_value.yml", "birch_{date:%Y%m}", "birch_{date:%m}")
    arrive(project, "birch.csv", "sftp/birch_11.csv")  # it fits every year's November
    project("run", "--as-of", NOVEMBER)
    shown = [x["valuation_date"] for x in project.json("status", "--as-of", NOVEMBER)["dates"]]
    assert shown == ["2021-06-30", OCTOBER, NOVEMBER]
    assert waiting() == waiting("--dates", 1) == ["2021-06-30", OCTOBER]

    project("run", "--as-of", OCTOBER)
    assert waiting("--dates", 1) == ["2021-06-30"]
    arrive(project, "acme_newadv.csv", f"books/{OCTOBER}/acme.csv")  # a correction, months late
    assert waiting("--dates", 1) == ["2021-06-30", OCTOBER]

    project("forget", "--before", NOVEMBER, "--yes")
    assert waiting() == []


def test_a_span_of_dates_is_run_in_order_until_one_is_held(project):
    for day, name in [(OCTOBER, "acme"), (NOVEMBER, "acme"), (DECEMBER, "acme_cents")]:
        arrive(project, f"{name}.csv", f"books/{day}/acme.csv")
    arrive(project, "acme.csv", f"books/{JANUARY}/acme.csv")

    done = project("run", "--as-of", "2025-10-01", "--through", JANUARY, expect=1)

    assert re.findall(r"As of (\S+)", done.words) == [OCTOBER, NOVEMBER, DECEMBER]
    published = "select valuation_date::varchar from marts.carrier_loads order by all"
    assert project.query(published) == [(OCTOBER,), (NOVEMBER,)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--through", DECEMBER, "acme.csv"], "A named book is for one date"),
        (["--through", DECEMBER, "--dry-run"], "--dry-run is for one date"),
        (["--through", DECEMBER, "--rejected-out", "r.csv"], "--rejected-out is for one date"),
        (["--through", "2025-10-30"], f"--through must be from {OCTOBER}"),
        (["--through", NOVEMBER], f"any date from {OCTOBER} through {NOVEMBER}"),
        (["--through", DECEMBER, "--carrier", CEDAR], "No book has arrived for any date"),
    ],
)
def test_a_span_of_dates_that_cannot_be_run_is_refused(project, arguments, message):
    arrive(project, "acme.csv", f"books/{DECEMBER}/acme.csv")
    assert message in project("run", "--as-of", OCTOBER, *arguments, expect=2).stderr
    assert not project.warehouse.exists()


def test_the_project_is_found_from_below_and_its_thresholds_hold(project):
    replace_in(project.folder / "income_value.yml", "premium_multiple: 3", "premium_multiple: 20")
    replace_in(project.folder / "income_value.yml", "skip: []", "skip: [typical_income]")
    below = Desk(project.folder / "books")
    below("run", "../acme_annual.csv", "--as-of", OCTOBER)
    checks = project.query("select check_name from marts.load_checks where passed")
    assert ("premiums",) in checks and ("typical_income",) not in checks
    assert ACME in Desk(project.folder.parent)("status", "--project", project.folder).words


def test_python_runs_the_same_job(project, monkeypatch):
    monkeypatch.setattr(build, "run_dbt", without_dbt.run_dbt)
    arrive(project, "acme_cents.csv", f"books/{OCTOBER}/acme.csv")
    with pytest.raises(CheckFailedError, match="payments in cents") as failure:
        run_job(job_of(project))
    assert "cents?" in failure.value.summary.outcome.raised[0].message

    summary = run_job(job_of(project, books=project.folder / "birch.csv", carrier=BIRCH))
    assert summary.run["run_id"] == project.latest_run()


def test_flags_override_the_file(project):
    with (project.folder / "income_value.yml").open("a") as file:
        file.write("cpi_rate_pct: 3%\nother_assets: assets_{date:%Y}.csv\nmax_rejected: 2%\n")
    job = job_of(project)
    assert (job.strict, job.cpi_rate_pct, str(job.max_rejected)) == (True, 3, "2%")
    assert (job.other_assets.name, len(job.curves)) == ("assets_2025.csv", 1)
    assert job.groups == {"aum", "movements", "sizing", "statements"}

    job = job_of(project, strict=False, cpi="cpi.csv", treasury="t[1].csv", warehouse="w.duckdb")
    assert (job.strict, job.cpi_rate_pct, job.curves) == (False, None, ())
    assert (str(job.treasury[0]), str(job.warehouse)) == ("t[1].csv", "w.duckdb")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("wharehouse: w.duckdb", '"wharehouse" is not a key of the file. Did you mean warehouse?'),
        ("curve: c.csv", "Did you mean curves?"),
        ("checks: {exit_multipel: 2}", "Did you mean exit_multiple?"),
        ("checks: {skip: [paymnts]}", "Did you mean payments?"),
        ("checks: {value_pct: -1}", "value_pct must be from 0"),
        ("checks: {value_pct: lots}", "value_pct should be a valid number"),
        ("carriers: {Acme: {maping: a.yml}}", '"maping" is not a key of carriers: Acme. Did'),
        ("carriers: {Acme: {maping: }}", "Did you mean mapping?"),
        ("carriers: [Acme]", 'carriers must hold "key: value" pairs'),
        ("carriers: {A: {also_spelled: b}, B: }", '"B" is a spelling of both A and B'),
        ("marts: [aum, statments]", "Did you mean statements?"),
        ("strict: perhaps", "strict should be a valid boolean"),
        ("strict: true\nstrict: false", "strict is given twice"),
        ("inbox: {date}", "in quotes"),
        ("inbox: books/{dat}/*", "{dat} is not {date}"),
        ("inbox: books/**.csv", "books/**.csv"),
        ("trails: trails_{date}.csv", "trails serves every date"),
        ("wait_seconds: -1", "wait_seconds should be 0 or more"),
        ("accept: always", '"accept" is not a key'),
    ],
)
def test_a_fault_in_the_file_is_named(desk, text, message):
    (desk.folder / "income_value.yml").write_text(text)
    error = desk("status", expect=2).stderr
    assert error.startswith("Error: income_value.yml") and message in error


def test_every_commented_line_of_a_new_file_can_be_switched_on(desk):
    desk("init")
    path = desk.folder / "income_value.yml"
    path.write_text(re.sub(r"^#(?: (?=[a-z_]+: )|(?=  ))", "", path.read_text(), flags=re.M))
    options = find_project(path).options
    assert options["carriers"][ACME].sheet == "Policies"
    assert {"fee_schedules", "treasury", "cpi", "max_rejected"} <= set(options)


def test_init_writes_over_nothing(project):
    before = (project.folder / "income_value.yml").read_text()
    assert "is there already" in project("init", "--sample", expect=2).stderr
    assert (project.folder / "income_value.yml").read_text() == before


def test_a_second_mapping_is_never_dropped(desk):
    both = ["--mapping", "birch.yml", "--mapping", "cedar.yml"]
    assert "2 mappings for 1 books" in desk.run(OCTOBER, "cedar.csv", *both, expect=2).stderr


def test_a_file_that_fits_two_carriers_is_refused(project):
    arrive(project, "acme.csv", f"books/{OCTOBER}/acme.csv")
    replace_in(project.folder / "income_value.yml", "cedar*", "*")
    with pytest.raises(InputError, match=f"patterns of both {ACME} and {CEDAR}"):
        run_job(job_of(project))


def test_an_error_is_json_too(project):
    assert project.json("run", "absent.csv", "--as-of", OCTOBER, expect=2) == {
        "published": False,
        "exit_code": 2,
        "error": "absent.csv cannot be read: No such file or directory.",
    }


def test_the_sample_project_has_a_late_carrier_and_a_bad_file(tmp_path):
    sample = Desk(tmp_path)
    sample("init", "--sample", "--size", 300)
    sample("run", "--as-of", NOVEMBER)
    assert "MISSING Synthetic Heron Life" in sample("run", "--as-of", DECEMBER).words
    reconciled = sample("reconcile").words
    assert "Convention age_nearest_birthday" in reconciled and "Outliers 1 " in reconciled
    [in_cents] = (tmp_path / "extras").glob("*cents*")
    assert "cents?" in sample("run", in_cents, "--as-of", DECEMBER, expect=1).words
