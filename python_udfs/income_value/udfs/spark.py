"""The kernel as an Arrow UDF for Spark. It needs the `spark` extra."""

from typing import Any

import pyarrow as pa

from income_value.actuarial.basis import Basis
from income_value.actuarial.valuation import VALUES
from income_value.udfs.annuities import annuity_value
from income_value.udfs.handles import basis_of, store


def register_spark_udfs(spark: Any, *handles: int) -> None:
    """Add `annuity_value(handle, terms)` to a session, for these handles from `basis_handle`."""
    from pyspark.sql.functions import arrow_udf

    bases = spark.sparkContext.broadcast([basis_of(handle, Basis) for handle in handles])
    stored: list[int] = []

    def in_executor(handle: pa.Array, terms: pa.Array) -> pa.Array:
        # A handle is a digest of its basis, so the executor arrives at the driver's own.
        stored[:] = stored or [store(basis) for basis in bases.value]
        return annuity_value(pa.chunked_array([handle]), pa.chunked_array([terms]))

    result = ", ".join(f"{name} double" for name in VALUES.names or ())
    spark.udf.register("annuity_value", arrow_udf(in_executor, result))
