"""`income-value run` on sample books: python benchmarks/end_to_end.py [SIZE...]"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import AS_OF, machine, measure, sample_book


def main(sizes: list[int]) -> None:
    print(machine())
    with TemporaryDirectory() as name:
        folder = Path(name)
        warm_up = sample_book(folder, 10)
        measure("run", warm_up, "--as-of", AS_OF, "--warehouse", folder / "warm.duckdb")
        for size in sizes:
            book, warehouse = sample_book(folder, size), folder / f"{size}.duckdb"
            run = measure("run", book, "--as-of", AS_OF, "--warehouse", warehouse)
            total = next(line for line in run.output.splitlines() if line.startswith("Total"))
            print(f"{size:>12,} contracts  {run}  {total}")


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [1_000, 1_000_000])
