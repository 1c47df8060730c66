"""Step 6: moves a checked build into the warehouse, and then writes the snapshots."""

from income_value.errors import SnapshotError
from income_value.jobs.snapshot import refresh_snapshots
from income_value.jobs.steps.check import Checked, Result
from income_value.jobs.steps.workspace import Workspace
from income_value.jobs.summary import RunSummary
from income_value.stopping import Committed
from income_value.warehouse.issued import replace_pending
from income_value.warehouse.publish import publishing

FORGOTTEN = Committed(
    "The dates are out of the marts, but their data is still in the warehouse's file or snapshots.",
    "Run `forget` again to finish.",
)


def publish(checked: Checked[Result], with_snapshots: bool = True) -> Result:
    """A job that has more to write leaves out the snapshots, and writes them when it has done."""
    workspace = checked.built.plan.workspace
    if not checked.may_publish:
        return checked.result
    workspace.progress.step("Publishing")
    with (
        workspace.writing() as warehouse,
        publishing(
            warehouse, checked.built.database, workspace.progress.notice, _described(checked)
        ),
    ):
        if checked.revision:
            checked.revision.record(warehouse)
        if checked.adjustments:
            replace_pending(warehouse, checked.adjustments.pending)
    if with_snapshots:
        write_snapshots(workspace, checked.result)
    return checked.result


def write_snapshots(workspace: Workspace, result: object = None) -> None:
    progress = workspace.progress
    try:
        refresh_snapshots(workspace.warehouse, workspace.access, progress.step, progress.notice)
    except SnapshotError as error:
        error.summary = result if isinstance(result, RunSummary) else None
        raise


def _described(checked: Checked[Result]) -> Committed:
    if not checked.revision:
        return Committed("The results were published.")
    change = checked.revision.change
    if change.action == "forget":
        return FORGOTTEN
    of_run = f" of run {change.undoes[:8]}" if change.undoes else ""
    what = f"The {change.action}{of_run} for {change.valuation_date} was published."
    return Committed(what, run_id=change.run_id)
