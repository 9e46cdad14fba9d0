"""What users of Hydra and MLflow type out of habit works, or is refused with a remedy."""

import os
import shlex
from datetime import datetime
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cvrp import InputError
from cvrp.config.interpolation import Resolver, literal
from cvrp.config.sweep import compose_sweep
from cvrp.registry import ALL_KINDS, plugin_names

PIPELINE = "# @package _global_\ndefaults:\n  - override /constructor: rfcs\n"


def sweep(line, folders=()):
    return compose_sweep(shlex.split(line), True, folders)


def labels(line, folders=()):
    return [arm.method.label for arm in sweep(line, folders).arms]


def write(group, name, text):
    Path("mine", group).mkdir(parents=True, exist_ok=True)
    Path("mine", group, f"{name}.yaml").write_text(text)
    return [Path("mine")]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("pipeline=glob(cw_*,exclude=*ga)", ["cw_parallel", "cw_sequential"]),
        ("pipeline=glob(include=[rf?s,cw_*],exclude=[*ga,*ial])", ["cw_parallel", "rfcs"]),
        ("pipeline=rfcs router=glob(t*)", ["rfcs+trackpath", "rfcs+two_opt"]),
        ("pipeline=rfcs improver=glob(tab*)", ["rfcs+tabu"]),
    ],
)
def test_glob_picks_among_a_groups_options(line, expected):
    assert labels(line) == expected


@pytest.mark.parametrize("kind", ALL_KINDS)
def test_glob_serves_every_kind_of_plugin(kind):
    name = plugin_names(kind)[-1]
    assert name in labels(f"{kind}=glob({name[:-1]}?)")[0]


def test_glob_sees_the_users_files_and_works_inside_experiments():
    write("pipeline", "own_a", PIPELINE)
    write("experiment", "own_1", "pipeline: glob(own_*)\nmethods:\n  - seed=0\n")
    folders = write("experiment", "own_2", "methods:\n  - pipeline=glob(own*) router=glob(n?)\n")
    assert labels("experiment=glob(own_*)", folders) == ["rfcs", "rfcs+nn"]


def test_variables_fill_keys_of_every_type(monkeypatch):
    values = {"P": "cw_ga", "N": "7", "T": "0.5", "NO": "false", "DIR": "città, (1)", "R": "nn"}
    for name, value in values.items():
        monkeypatch.setenv(name, value)
    found = sweep(
        "pipeline=${oc.env:P} router=${oc.env:R} improver.ga.population=${oc.env:N} "
        "budget.seconds=${oc.env:T} max_vehicles=${improver.ga.population} seed=${oc.env:N},8 "
        "workers=${oc.env:UNSET,3} resume=${oc.env:NO} instance=${oc.env:DIR}/*.vrp "
        "output=${oc.env:N} tracking.experiment=${oc.env:DIR} rounding=${oc.env:UNSET,null} "
        "hydra/launcher=${oc.env:UNSET,joblib}"
    )
    (arm,) = found.arms
    assert arm.method.label == "cw_parallel+nn+ga(population=7) [seconds=0.5, max_vehicles=7]"
    assert (arm.instance, arm.seeds) == ("città, (1)/*.vrp", [7, 8])
    assert (found.execution.workers, found.execution.resume) == (3, False)
    assert (found.destination.output, found.destination.experiment) == (Path("7"), "città, (1)")
    assert found.execution.launcher == ("hydra/launcher=joblib",)


def test_a_text_parameter_stays_text(install, monkeypatch):
    source = "import dataclasses\n@dataclasses.dataclass\nclass Tag:\n    tag: str = ''\n"
    install("tagged", source + "    def construct(self, i, c): ...", constructor=["Tag"])
    monkeypatch.setenv("TAG", "007")
    assert labels("constructor=tag constructor.tag=${oc.env:TAG} improver=none") == ["tag(tag=007)"]


def test_a_value_may_refer_to_other_keys_and_to_the_chosen_options():
    output = "${hydra:runtime.cwd}/${pipeline}-${router}-${hydra:runtime.choices.clusterer}"
    found = sweep(f"pipeline=fj_radar seed=4 'output={output}/${{instance}}${{seed}}'")
    assert found.destination.output == Path(os.getcwd(), "fj_radar-nn-radar_gap/demo4")


def test_now_is_one_moment_for_a_whole_sweep():
    before, now = datetime.now(), "${now:%Y%m%d%H%M%S%f}"
    found = sweep(f"pipeline=rfcs,cw_parallel output={now} tracking.experiment=${{now:%f}}")
    moment = datetime.strptime(str(found.destination.output), "%Y%m%d%H%M%S%f")
    assert moment.microsecond == int(found.destination.experiment)
    assert before <= moment <= datetime.now()


def test_files_may_hold_interpolations(monkeypatch):
    monkeypatch.setenv("N", "5")
    write("pipeline", "own", PIPELINE + "output: out/${experiment}/${oc.env:N}\n")
    text = "threads: ${oc.decode:${oc.env:N}}\nmethods:\n  - pipeline=own seed=${oc.env:N}\n"
    found = sweep("experiment=study", write("experiment", "study", text))
    assert (found.arms[0].method.label, found.arms[0].seeds) == ("rfcs [threads=5]", [5])
    assert found.destination.output == Path("out/study/5")


def test_an_existing_path_or_an_escape_keeps_a_dollar_and_brace():
    Path("a${b.vrp").touch()
    found = sweep(r"pipeline=rfcs instance=a${b.vrp 'output=\${x}/${instance}'")
    assert (found.arms[0].instance, found.destination.output) == ("a${b.vrp", Path("${x}/a${b.vrp"))


@given(st.lists(st.sampled_from(["${", "}", "\\", "$", "a", "hydra:", " ", "'"])).map("".join))
def test_any_text_can_be_escaped(text):
    assert Resolver().texts({"name": literal(text)}) == {"name": text}


def test_mlflows_variable_names_the_experiment_unless_the_key_does(monkeypatch):
    monkeypatch.delenv("MLFLOW_EXPERIMENT_NAME", raising=False)
    assert sweep("pipeline=rfcs").destination.experiment == "cvrp"
    monkeypatch.setenv("MLFLOW_EXPERIMENT_ID", "3")
    with pytest.raises(InputError, match=r"tracking\.experiment="):
        sweep("pipeline=rfcs")
    assert not sweep("pipeline=rfcs tracking.enabled=false").destination.tracking
    monkeypatch.setenv("MLFLOW_EXPERIMENT_NAME", "a ${b}")
    assert sweep("pipeline=rfcs").destination.experiment == "a ${b}"
    assert sweep("pipeline=rfcs tracking.experiment=cvrp").destination.experiment == "cvrp"


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("pipeline=glob(zz*)", "matches no pipeline"),
        ("seed=glob(*)", "glob() is for pipeline"),
        ("instance=glob(*.vrp)", "instance='data/*.vrp'"),
        ("improver=[glob(t*)]", "improver=glob("),
        ("output=${oc.env:UNSET}", "output: Environment variable 'UNSET' not found. Set it"),
        ("output=${oc.env:UNSET,null}", "output= needs a value"),
        ("output=${nothing}", "output: Interpolation key 'nothing' not found"),
        ("output=a${b", "output: its ${…} is malformed"),
        ("output=${now:%b,%d}", "takes one pattern"),
        ("output=${hydra:job.num}", "only ${hydra:runtime.cwd}"),
        ("output=${seed} -m", "seed has no single value"),
        ("output=${pipeline} pipeline=rfcs,ga -m", "same for all methods"),
        ("hydra.run.dir=x", "output="),
        ("hydra/launcher=joblib hydra.run.dir=x", "output="),
        ("hydra/launcher=joblib ++hydra.sweep.dir=x -m", "output="),
        ("hydra/launcher=joblib hydra.job.chdir=True", "output="),
        ("hydra/launcher=joblib hydra/sweeper=optuna -m", "cvrp tune"),
        ("hydra.sweeper.n_trials=5", "trials="),
        ("+hydra.sweeper.params.seed=1", "experiment="),
        ("hydra.mode=MULTIRUN", "use -m"),
        ("hydra.launcher.n_jobs=2", "workers="),
        ("hydra.searchpath=[x]", "--config-dir"),
        ("hydra/launcher=joblib hydra.anything=1", "--help"),
        ("hydra/launcher=joblib,ray -m", "one launcher"),
        ("-cn other", "experiment="),
        ("--config-path=conf", "--config-dir"),
        ("--info", "cvrp list"),
        ("--cfg hydra", "--cfg job"),
        ("tune --cfg job", "leave out"),
        ("tune hydra/sweeper=optuna", "trials="),
        ("compare hydra.run.dir=x", "output="),
    ],
)
def test_what_cannot_work_is_refused_with_a_remedy(cli, line, remedy):
    ended = cli(*line.split())
    assert (ended.status, ended.err.count("\n")) == (2, 1)
    assert remedy in ended.err
    assert not os.listdir()


@pytest.mark.parametrize(
    ("group", "text", "remedy"),
    [
        ("pipeline", PIPELINE + "hydra:\n  run:\n    dir: x\n", "hydra.run.dir .* output="),
        ("pipeline", PIPELINE + "hydra:\n  sweeper:\n    params: {seed: '1,2'}\n", "-m"),
        ("pipeline", PIPELINE + "  - override /hydra/launcher: joblib\n", "command line"),
        ("experiment", "hydra:\n  sweep:\n    dir: x\nmethods: [seed=0]\n", "output="),
        ("experiment", "methods: [hydra/launcher=ray]\n", "command line"),
    ],
)
def test_hydras_keys_are_refused_in_files_too(group, text, remedy):
    with pytest.raises(InputError, match=remedy):
        sweep(f"{group}=own", write(group, "own", text))


def test_asking_for_what_is_so_anyway_is_no_error(cli):
    write("pipeline", "own", PIPELINE + "hydra:\n  job:\n    chdir: false\n")
    words = "hydra/sweeper=basic hydra.job.chdir=False hydra.output_subdir=null --run --resolve"
    ended = cli(*words.split(), "-cd", "mine", "pipeline=own", "--cfg", "job")
    assert (ended.status, ended.err) == (0, "")
    assert "pipeline: own" in ended.out
