"""The product beside its floors and peers: `make bench`, or side_by_side.py [SIZE [ROUNDS]]."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from kernels import compare_kernels
from measuring import ROUNDS, machine
from quick import time_one_contract
from usual_month import compare_months

if __name__ == "__main__":
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]
    size = int(sys.argv[1]) if sys.argv[1:] else 1_000_000
    rounds = int(sys.argv[2]) if sys.argv[2:] else ROUNDS
    print(f"{machine()}; medians of {rounds} rounds of the months, and their range")
    with TemporaryDirectory() as name:
        compare_kernels(Path(name))
        time_one_contract()
        compare_months(Path(name), size, rounds)
