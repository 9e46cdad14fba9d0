"""Changing the runs of formats 1 to 3 in a SQLite store into those of format 4."""

import sqlite3

from cvrp.runs.tracking.fields import CURVE, INFEASIBLE_COST, safe_key

# The tags tell cvrp's runs from others in the same store.
_OLD_RUNS = """
SELECT run_uuid FROM tags WHERE key = 'format' AND value IN ('1', '2', '3')
AND run_uuid IN (SELECT run_uuid FROM tags WHERE key = 'attempt')
"""
_INFEASIBLE_COSTS = f"""
key = 'cost' AND NOT is_nan AND run_uuid IN ({_OLD_RUNS})
AND run_uuid IN (SELECT run_uuid FROM tags WHERE key = 'status' AND value != 'ok')
AND run_uuid NOT IN (SELECT run_uuid FROM latest_metrics WHERE key = '{CURVE}')
"""


def migrate_runs(store: sqlite3.Connection) -> None:
    """Rename the param ``constructor``, and move the costs of infeasible solutions aside."""
    if store.execute(_OLD_RUNS).fetchone() is None:
        return  # Any write would wait for other commands.
    store.execute(
        f"UPDATE OR REPLACE params SET key = '{safe_key('constructor')}' "
        f"WHERE key = 'constructor' AND run_uuid IN ({_OLD_RUNS})"
    )
    for table in ("metrics", "latest_metrics"):
        others = "value, timestamp, step, is_nan, run_uuid"
        store.execute(
            f"INSERT INTO {table} (key, {others}) "
            f"SELECT '{INFEASIBLE_COST}', {others} FROM {table} WHERE {_INFEASIBLE_COSTS}"
        )
        # This is how MLflow stores NaN.
        store.execute(f"UPDATE {table} SET value = 0, is_nan = 1 WHERE {_INFEASIBLE_COSTS}")
    store.execute(f"UPDATE tags SET value = '4' WHERE key = 'format' AND run_uuid IN ({_OLD_RUNS})")
