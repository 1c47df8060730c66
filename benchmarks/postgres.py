"""Publishing to PostgreSQL, against its own COPY: python benchmarks/postgres.py SIZE URI

It makes two schemas in that database, and drops them at the end.
"""

import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import psycopg
from measuring import machine, measure, timed
from months import Months

OURS, COPIES = "benchmark_snapshot", "benchmark_copies"
_JUST_SENT = f"xmin = (select xmin from {OURS}._snapshot)"


def rows_just_sent(server: psycopg.Connection, folder: Path) -> dict[str, Path]:
    """As a file of CSV for each mart."""
    marts = server.execute(f"select distinct mart from {OURS}._parts").fetchall()
    files = {mart: folder / f"{mart}.csv" for (mart,) in marts}
    for mart, path in files.items():
        rows = f"select * from {OURS}.{mart} where {_JUST_SENT}"
        with server.cursor().copy(f"copy ({rows}) to stdout csv") as copy, path.open("wb") as file:
            file.writelines(copy)
    return files


def _was_sent_whole(server: psycopg.Connection, mart: str) -> bool:
    return not server.execute(f"select from {OURS}.{mart} where not {_JUST_SENT} limit 1").rowcount


def copy_in(server: psycopg.Connection, files: dict[str, Path], with_keys: bool) -> None:
    with server.transaction():
        for mart, path in files.items():
            table, keys = f"{COPIES}.{mart}_{with_keys}", "including indexes" * with_keys
            server.execute(f"create table if not exists {table} (like {OURS}.{mart} {keys})")
            with (
                server.cursor().copy(f"copy {table} from stdin csv") as copy,
                path.open("rb") as file,
            ):
                while block := file.read(2**17):
                    copy.write(block)


def compare(server: psycopg.Connection, uri: str, folder: Path, contracts: int) -> None:
    months, warehouse = Months.sampled(folder, contracts), folder / "w.duckdb"
    snapshot = partial(
        measure, "snapshot", "--out", f"{uri}#schema={OURS}", "--warehouse", warehouse
    )
    for month in (0, 1):
        months.run(month, warehouse)
        server.execute("checkpoint")
        done = snapshot()
        print(f"{done.output}month {month + 1}, snapshot  {done}", flush=True)
        files = rows_just_sent(server, folder)
        for mart in (x for x in files if month and _was_sent_whole(server, x)):
            server.execute(f"drop table if exists {COPIES}.{mart}_True, {COPIES}.{mart}_False")
        for with_keys in (True, False):
            server.execute("checkpoint")
            _, seconds = timed(partial(copy_in, server, files, with_keys))
            label = f"COPY {'with' if with_keys else 'without'} keys"
            print(f"{label:18} {seconds:6.1f} s  ratio {done.seconds / seconds:.2f}", flush=True)
    print(f"nothing changed    {snapshot()}")


if __name__ == "__main__":
    print(machine())
    size, address = sys.argv[1:]
    with psycopg.connect(address, autocommit=True) as connection, TemporaryDirectory() as scratch:
        connection.execute(f"create schema {OURS}; create schema {COPIES}")
        try:
            compare(connection, address, Path(scratch), int(size))
        finally:
            connection.execute(f"drop schema {OURS}, {COPIES} cascade")
