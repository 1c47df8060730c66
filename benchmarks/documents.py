"""Times the statements and invoices of a sample project's quarter.

python benchmarks/documents.py [CONTRACTS]
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import machine, measure

from income_value.jobs.project.starting import SAMPLE_DATES

_FOR_TEN_THOUSAND_HOUSEHOLDS = 11_900


def main(size: int) -> None:
    print(machine())
    with TemporaryDirectory() as name:
        folder = Path(name)
        measure("init", folder, "--sample", "--size", size)
        for day in SAMPLE_DATES:
            measure("run", "--as-of", day, "--project", folder)
        for command, *options in [["statements"], ["invoices", "--period", "2025-Q4"]]:
            taken = measure(command, *options, "--project", folder, "--out", folder / command)
            sizes = [path.stat().st_size for path in (folder / command).rglob("*.pdf")]
            print(f"{len(sizes):7,} {command:11}{taken}  {sum(sizes) / 1e6:.0f} MB of PDFs")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else _FOR_TEN_THOUSAND_HOUSEHOLDS)
