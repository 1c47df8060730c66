"""The process that runs dbt, beside the one that loads the inputs.

It starts and parses at once. A line on its input says that the small tables have landed, and the
build begins. A second says that the book and the stored history have, and lets the models that
read them go on.

Its argument is JSON: [[common arguments], [build arguments], the book's table in `raw`]
"""

import gc
import json
import os
import sys
import threading
from collections.abc import Callable
from typing import Any


def main() -> None:
    gc.disable()  # dbt makes millions of objects that last, and collecting would free few
    from dbt.cli.main import dbtRunner
    from dbt.contracts.graph.manifest import Manifest

    common, build, book = json.loads(sys.argv[1])
    outcome = dbtRunner().invoke(["parse", *common])
    if isinstance(manifest := outcome.result, Manifest) and sys.stdin.readline():
        runner = dbtRunner(manifest, callbacks=[_holding_back(_downstream_of(book, manifest))])
        outcome = runner.invoke(["build", *common, *build])
    sys.stdout.flush()
    os._exit(0 if outcome.success else 1)  # tidying up would take another second


def _downstream_of(book: str | None, manifest: Any) -> set[str]:
    manifest.build_parent_and_child_maps()
    downstream: set[str] = set()
    latest = {key for key in manifest.sources if key.endswith(f".raw.{book}") or ".stored." in key}
    while latest := {child for key in latest for child in manifest.child_map[key]} - downstream:
        downstream |= latest
    return downstream


def _holding_back(nodes: set[str]) -> Callable[[Any], None]:
    """dbt announces a node in the thread that will run it, so waiting there holds just that one."""
    has_landed = threading.Event()

    def listen() -> None:
        while sys.stdin.readline():
            has_landed.set()
        os._exit(1)  # the command has died, and nobody will publish this build

    def on_event(event: Any) -> None:
        if event.info.name == "NodeStart" and event.data.node_info.unique_id in nodes:
            has_landed.wait()

    threading.Thread(target=listen, daemon=True).start()
    return on_event


if __name__ == "__main__":
    main()
