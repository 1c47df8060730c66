"""The manual's first month and its practice guides, followed as a reader would follow them."""

import re
import shlex
import shutil
import subprocess
from decimal import Decimal

import pypdf
import pytest
import yaml

from support import ROOT
from support.close import Desk

BLOCK = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)
GUIDES = [x for x in (ROOT / "docs" / "guides").iterdir() if "practice.md" in x.read_text("utf-8")]


def set_keys(folder, block):
    """A block of YAML names its file in a comment on its first line."""
    path = folder / block.splitlines()[0].removeprefix("# ")
    before = yaml.safe_load(path.read_text(encoding="utf-8")) if path.exists() else {}
    path.write_text(yaml.safe_dump(before | yaml.safe_load(block)), encoding="utf-8")


def typed(desk, command, exit_code):
    """Gives the desk that the next command is typed at, and what this one printed."""
    program, *arguments = shlex.split(command)
    if program == "cd":
        return Desk(desk.folder / arguments[0]), ""
    if program == "income-value":
        done = desk(*arguments, expect=exit_code)
        return desk, done.stdout + done.stderr
    subprocess.run([program, *arguments], cwd=desk.folder, check=True)
    return desk, ""


def assert_quotes(quoted, printed):
    """The page may leave lines out and wrap them, but keeps their words and their order."""
    rest = f" {' '.join(printed.split())} "
    for line in filter(str.strip, quoted.splitlines()):
        _, found, after = rest.partition(f" {' '.join(line.split())} ")
        assert found, f"The page has\n{line}\nbut the command printed\n{printed}"
        rest = f" {after}"


def follow(desk, session):
    """A command must succeed, unless an `echo $?` after it shows another exit code."""
    for step in re.split(r"^\$ (?!echo \$\?)", session, flags=re.MULTILINE)[1:]:
        step, _, exit_code = step.partition("$ echo $?\n")
        command, _, quoted = step.partition("\n")
        desk, printed = typed(desk, command, int(exit_code or 0))
        assert_quotes(quoted, printed)
    return desk


def read(desk, page):
    """A block of CSV is saved under its title."""
    for language, title, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        assert language in ("console", "yaml", "csv"), f"Nothing would run this block:\n{block}"
        if language == "yaml":
            set_keys(desk.folder, block)
        elif language == "csv":
            (desk.folder / title).write_text(block, encoding="utf-8")
        else:
            desk = follow(desk, block)
    return desk


@pytest.fixture
def practice(built_once, tmp_path):
    def build(folder):
        shutil.copytree(ROOT / "examples" / "practice", folder / "examples" / "practice")
        read(Desk(folder), ROOT / "docs" / "start" / "practice.md")

    return Desk(shutil.copytree(built_once("practice", build) / "practice", tmp_path / "practice"))


@pytest.mark.parametrize("page", sorted(GUIDES), ids=lambda x: x.stem)
def test_a_guide_goes_as_its_page_says(page, practice):
    before = practice.latest_run()
    assert read(practice, page).latest_run() != before


def test_the_first_month_goes_as_its_page_says(tmp_path):
    desk = read(Desk(tmp_path), ROOT / "docs" / "start" / "first-month.md")

    status = desk.json("status")
    [december] = status["dates"]
    assert [x["state"] for x in december["carriers"]] == ["ok"] * 3
    assert december["waiting_files"] == []
    assert len(status["runs"]) == 2  # the held run left no trace
    assert desk.query("select count(*), sum(income_value) from marts.fct_positions") == [
        (145, Decimal("26516149.76"))
    ]
    statements = list(desk.folder.glob("statements/*/*.pdf"))
    assert len(statements) == desk.one("select count(*) from marts.fct_household_aum")
    [explained] = (x for x in statements if x.stem.endswith("HH-0000072"))
    assert "$151,167.54" in pypdf.PdfReader(explained).pages[0].extract_text()
