"""Makes data/deaths: a made-up census, and its exposures as the actxps package counts them.

Run it by hand, with actxps installed. The tests read its files, which name the version.
"""

from datetime import date, timedelta
from importlib.metadata import version
from pathlib import Path

import actxps
import numpy as np
import polars as pl

FOLDER = Path(__file__).parents[1] / "data" / "deaths"
LOADS = [date(2023, 12, 31), date(2024, 6, 30), date(2024, 12, 31), date(2025, 6, 30)]


def census(size=200):
    """Each life is in the loads from `first_load` on. A third of them die."""
    rng, lives = np.random.default_rng(7), []
    for number in range(size):
        first_load = LOADS[rng.choice(3, p=[0.6, 0.2, 0.2])]
        born = date(1940, 1, 1) + timedelta(int(rng.integers(0, 3650)))
        died = first_load + timedelta(int(rng.integers(2, 1400)))
        lives.append(
            {
                "life": f"L{number}",
                "gender": "MF"[number % 2],
                "birth_date": born,
                "first_load": first_load,
                "death_date": died if died <= LOADS[-1] else None,
            }
        )
    return pl.DataFrame(lives)


def exposures(lives):
    """Born on the issue date, a life's policy years are its years of age."""
    parts = []
    for (first_load,), entrants in lives.group_by("first_load"):
        policies = entrants.select(
            "gender",
            pol_num="life",
            issue_date="birth_date",
            term_date="death_date",
            status=pl.when(pl.col("death_date").is_null())
            .then(pl.lit("Alive"))
            .otherwise(pl.lit("Dead")),
        )
        # With no target status, a life is exposed to the day of its death and no further.
        exposed = actxps.ExposedDF.expose_cy(
            policies, LOADS[-1], start_date=first_load + timedelta(1), default_status="Alive"
        )
        parts.append(exposed.expose_split().data.with_columns(pl.col("status").cast(str)))
    return (
        pl.concat(parts)
        .group_by("gender", year=pl.col("cal_yr").dt.year(), age=pl.col("pol_yr") - 1)
        .agg(
            life_years=pl.col("exposure_cal").sum().round(9),
            deaths=(pl.col("status") == "Dead").sum(),
        )
        .sort("gender", "year", "age")
        .with_columns(origin=pl.lit(f"actxps {version('actxps')}"))
    )


if __name__ == "__main__":
    lives = census()
    lives.write_csv(FOLDER / "census.csv")
    exposures(lives).write_csv(FOLDER / "actxps_exposures.csv")
