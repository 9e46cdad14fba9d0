import re
from importlib.util import find_spec

import pytest
import yaml

from cvrp.cli.keys import KEYS
from cvrp.pipeline.registry import ALL_KINDS
from tests.docs.samples import PAGES, ROOT, long_commands, prose, samples
from tools import reference

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def test_the_reference_is_what_the_code_says():
    assert reference.PAGE.read_text("utf-8") == reference.page(), "run `make docs`"


def test_the_documented_keys_are_those_of_the_config():
    config = yaml.safe_load((ROOT / "conf/config.yaml").read_text())
    del config["defaults"]
    real = {*ALL_KINDS, "pipeline", "experiment", "hydra/launcher", "STAGE.FIELD"}
    for key, value in config.items():
        real |= {f"{key}.{inner}" for inner in value} if isinstance(value, dict) else {key}
    documented = {key.name: key.default for keys in KEYS.values() for key in keys}
    assert documented.keys() == real
    for key, value in config.items():
        if isinstance(value, str | int):
            assert documented[key] == str(value).lower()


@each_page
def test_no_sample_stands_where_the_tests_would_miss_it(page):
    assert not re.findall(r"python -m|pip install |```", prose(page))
    for sample in samples(page):
        assert sample.file or sample.language in ("sh", "python", "text")


@each_page
def test_every_link_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", prose(page)):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            titles = re.findall(r"^#+ (.*)", prose(path), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


@pytest.mark.parametrize(
    "words", [words[2:] for words in long_commands() if words[0] == "python"], ids=" ".join
)
def test_a_long_benchmark_names_keys_and_scripts_that_exist(cli, words):
    module, *keys = words
    assert find_spec(module)
    if module == "cvrp" and keys[0] != "compare":
        keys = [key for key in keys if not key.startswith(("tune", "trials=", "hydra"))]
        assert cli(*keys, "--cfg", "job").status == 0
