"""All that we use of dbt beyond its public interface. Each falls back if dbt differs."""


def release_database() -> bool:
    """dbt-duckdb holds its file until the process ends. False if ours must end to let go of it."""
    try:
        from dbt.adapters.duckdb.connections import DuckDBConnectionManager

        DuckDBConnectionManager.close_all_connections()  # type: ignore[no-untyped-call]
    except (ImportError, AttributeError):
        return False
    return True


def variables_read(manifest: object) -> set[str]:
    """The names that the parsed project gives to `env_var`."""
    return set(getattr(manifest, "env_vars", ()))
