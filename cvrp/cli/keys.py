"""The keys of a run, as ``--help`` and the manual's reference show them."""

from typing import NamedTuple


class Key(NamedTuple):
    name: str
    value: str
    meaning: str
    default: str = ""


KEYS = {
    "The method": [
        Key("pipeline", "NAME", "a ready chain of stages", "auto"),
        Key("constructor", "NAME", "replace the first stage"),
        Key("clusterer", "NAME", "replace the first stage"),
        Key("start", "FILE.sol", "improve this solution, in place of a first stage"),
        Key("router", "NAME", "replace the router"),
        Key("improver", "NAME", "replace the improvers; also [a,b], or none"),
        Key("ruin", "NAME", "whom auto and sisr remove; [a,b] is a mixture", "strings"),
        Key("order", "NAME", "in which order they put them back", "mixed"),
        Key("acceptance", "NAME", "which of their trials they keep", "annealing"),
        Key(
            "STAGE.FIELD",
            "VALUE",
            "a plugin's parameter: improver.ga.population=50, ruin.strings.removed=15, order.far=3",
        ),
        Key("budget.seconds", "N", "when searches stop", "3"),
        Key("budget.per_customer", "N", "the same, in seconds for each customer"),
        Key("budget.iterations", "N", "the same, in each search's iterations"),
        Key("budget.hard_seconds", "N", "when a run is killed", "well above the budget"),
        Key(
            "threads",
            "N",
            "cores that auto may use on one large instance; SLURM and Ray reserve them",
            "1",
        ),
    ],
    "The instances": [
        Key(
            "instance",
            "WHAT",
            "a file, batch, folder, glob, public instance (X-n101-k25), set (pilotto), or a comma "
            "list",
            "demo",
        ),
        Key("rounding", "RULE", "file, round, floor, exact or dimacs", "the catalog's, else file"),
        Key(
            "max_vehicles",
            "N",
            "a fleet limit; or free, fewest (vehicles first, then cost), or reference (the "
            "fleet of the best known)",
            "the file's, else free",
        ),
        Key("capacity", "N", "what a vehicle carries; a table needs it", "the file's"),
        Key("distances", "FILE", "a road matrix for a table"),
        Key("columns", "ROLE:HEADER", "which columns of a table to use"),
        Key("sheet", "NAME", "which sheet of a workbook to use"),
        Key("decimal", "MARK", "point or comma, where a table leaves it open"),
        Key("encoding", "NAME", "the code page of a table, such as cp1251", "detected"),
    ],
    "A delivery day": [
        Key("shift", "TIME", "the longest a route may last, driving plus service: 480, 8h or 7:30"),
        Key("speed", "N", "distance units an hour, which shift= needs; 60 for a matrix of minutes"),
        Key("service", "TIME", "minutes at each stop for which a table's column gives none"),
        Key("max_length", "N", "the longest a route may be, in distance units", "the file's"),
        Key("open_routes", "BOOL", "a route ends at its last customer", "the file's, else false"),
        Key("vehicle_cost", "N", "added to the cost for each route, in distance units", "0"),
    ],
    "The sweep": [
        Key("seed", "N", "also a list, or range(0,10)", "0; with -m, 0 to 2"),
        Key("experiment", "NAME", "a ready sweep, such as pilotto2019"),
        Key("workers", "N", "runs at once on this machine", "1"),
        Key("hydra/launcher", "NAME", "ray, submitit_slurm or joblib, for many machines"),
        Key("resume", "BOOL", "reuse the runs that are already done", "true"),
        Key("fail_fast", "BOOL", "stop at the first run that fails", "false"),
    ],
    "The results": [
        Key("output", "FOLDER", "where all that a command writes goes", "runs"),
        Key("plot", "BOOL", "save a route map with each run", "for a lone run"),
        Key("tracking.enabled", "BOOL", "log to MLflow", "true"),
        Key(
            "tracking.experiment",
            "NAME",
            "MLflow's experiment",
            "$MLFLOW_EXPERIMENT_NAME, else cvrp",
        ),
        Key(
            "tracking.uri",
            "URI",
            "an MLflow server or database",
            "$MLFLOW_TRACKING_URI, else OUTPUT/mlflow.db",
        ),
    ],
}
