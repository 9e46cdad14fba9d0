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
        Key(
            "start",
            "FILE",
            "improve this .sol file, stops file, workbook or request, in place of a first stage",
        ),
        Key("router", "NAME", "replace the router"),
        Key("improver", "NAME", "replace the improvers; also [a,b], or none"),
        Key("ruin", "NAME", "whom auto and sisr remove; [a,b] is a mixture", "strings"),
        Key("order", "NAME", "in which order they put them back", "mixed"),
        Key("repair", "NAME", "which of them goes back next", "greedy"),
        Key("acceptance", "NAME", "which of their trials they keep", "annealing"),
        Key(
            "STAGE.FIELD",
            "VALUE",
            "a plugin's parameter: improver.ga.population=50, ruin.strings.removed=15, order.far=3",
        ),
        Key("budget.seconds", "N", "when searches stop", "3; up to 40 while no plan is feasible"),
        Key("budget.per_customer", "N", "the same, in seconds for each customer"),
        Key("budget.iterations", "N", "the same, in each search's iterations"),
        Key("budget.hard_seconds", "N", "when a run is killed", "well above the budget"),
        Key(
            "threads",
            "N",
            "cores that auto may use on one instance; SLURM and Ray reserve them",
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
        Key(
            "capacity",
            "N",
            "what a vehicle carries; for a table also 1200kg or [1200kg,8m3]",
            "the file's",
        ),
        Key("unserved", "allow", "plan as many customers as fit, and say why the others do not"),
        Key(
            "rule",
            "NAME",
            "a further limit or cost; also [a,b]; a field is set as in rule.max_stops.limit=5",
        ),
    ],
    "Your own tables": [
        Key("fleet", "FILE", "a table of vehicles", "a workbook's sheet Fleet"),
        Key("depots", "FILE", "a table of depots", "a workbook's sheet Depots"),
        Key("depot", "PLACE", "for orders that hold none: 45.41,11.88, or a label of the matrix"),
        Key("distances", "FILE", "a road matrix, a list of pairs, or OSRM's table reply"),
        Key("durations", "FILE", "driving times, laid out like the distances"),
        Key(
            "roads",
            "URL",
            "your OSRM server, which is asked for distances and driving times; "
            "for each profile, as car:URL,bike:URL, and likewise the two keys above",
        ),
        Key("date", "DATE", "the date or weekday to plan where the orders have several, or all"),
        Key("columns", "ROLE:HEADER", "which column has a role, or a file of such answers"),
        Key("sheet", "NAME", "which sheet of a workbook to use"),
        Key("decimal", "MARK", "point or comma, where a table leaves it open"),
        Key("encoding", "NAME", "the code page of a table, such as cp1251", "detected"),
    ],
    "A delivery day": [
        Key(
            "shift",
            "TIME",
            "a route's longest duration, as 480, 8h or 7:30; or working hours, as 07:00-15:00",
        ),
        Key("speed", "N", "distance units an hour, where no driving times are given"),
        Key("service", "TIME", "minutes at each stop for which a table's column gives none"),
        Key("max_length", "N", "the longest a route may be, in distance units", "the file's"),
        Key("open_routes", "BOOL", "a route ends at its last customer", "the file's, else false"),
        Key("vehicle_cost", "N", "added to the cost for each route, in distance units", "0"),
        Key("trips", "N", "the most trips of a vehicle, or unlimited", "the file's, else 1"),
        Key("break_time", "TIME", "the minutes of each driver's break"),
        Key("break_window", "HOURS", "when that break may start, as 11:30-13:00"),
        Key(
            "now",
            "TIME",
            "keep the past of the plan in start=, and plan the rest of the day, as 11:00",
        ),
        Key(
            "change_cost",
            "N",
            "with now=, what an order must save to move to another vehicle",
            "the mean cost of a stop",
        ),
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
        Key(
            "tracking.send_data",
            "BOOL",
            "also send a server the stops, maps and messages of your own instances",
            "false",
        ),
    ],
}
