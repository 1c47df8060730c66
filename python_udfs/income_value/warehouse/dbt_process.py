"""The process that runs dbt. It starts and parses while the inputs load, then waits for a line.

Usage: python -m income_value.warehouse.dbt_process '[[common arguments], [build arguments]]'
"""

import gc
import json
import os
import sys


def main() -> None:
    gc.disable()  # dbt makes millions of objects that last, and collecting would free few
    from dbt.cli.main import dbtRunner
    from dbt.contracts.graph.manifest import Manifest

    common, build = json.loads(sys.argv[1])
    outcome = dbtRunner().invoke(["parse", *common])
    if isinstance(outcome.result, Manifest) and sys.stdin.readline():
        outcome = dbtRunner(manifest=outcome.result).invoke(["build", *common, *build])
    sys.stdout.flush()
    os._exit(0 if outcome.success else 1)  # tidying up would take another second


if __name__ == "__main__":
    main()
