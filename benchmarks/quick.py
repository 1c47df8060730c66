"""Times one contract: the `quote` command, and `value_contracts` after its first call."""

import subprocess
import time
from collections.abc import Callable
from functools import partial
from statistics import median

import pandas as pd
from measuring import AS_OF, COMMAND, children_cpu_seconds

from income_value import value_contracts

CONTRACT = {
    "contract_id": "A",
    "payout_type": "F",
    "payment_frequency": "MO",
    "payment_start_date": AS_OF,
    "payout_option": "LO",
    "lives_type": "S",
    "primary_birth_date": "1942-02-14",
    "primary_gender": "M",
}


def report(title: str, work: Callable[[int], object], repeats: int) -> None:
    work(0)  # compiles the kernel, if nothing has yet
    seconds, cpu_seconds = [], []
    for turn in range(1, repeats + 1):
        started, used = time.perf_counter(), _cpu_seconds()
        result = work(turn)
        seconds.append(time.perf_counter() - started)
        cpu_seconds.append(_cpu_seconds() - used)
    print(f"{title:40}{median(seconds):7.3f} s {median(cpu_seconds):7.3f} s of CPU   {result}")


def quoted(options: str, turn: int) -> str:
    arguments = f"quote --as-of {AS_OF} --age 70 --gender M {options}".split()
    done = subprocess.run([COMMAND, *arguments], capture_output=True, text=True, check=True)
    return done.stdout.split()[2]


def valued(payment: int, as_of: str) -> str:
    results = value_contracts(pd.DataFrame([CONTRACT | {"payment_amount": payment}]), as_of)
    return f"${results['income_value'][0]:,.2f}"


def _cpu_seconds() -> float:
    return time.process_time() + children_cpu_seconds()


def time_one_contract() -> None:
    report("value_contracts, a new contract", lambda turn: valued(985 + turn, AS_OF), 15)
    report("value_contracts, a new date", lambda turn: valued(1000, f"2012-02-{14 + turn}"), 7)
    for options in ("--payment 1000", "--premium 100000 --option CR"):
        report(f"quote {options}", partial(quoted, options), 5)
