import inspect
import re
from importlib.util import find_spec

import pytest
import yaml

import cvrp
import cvrp.compiled
import cvrp.testing
from cvrp.cli.keys import KEYS
from cvrp.registry import ALL_KINDS
from tests.docs.samples import PAGES, ROOT, long_commands, page_id, prose, samples
from tools import reference

each_page = pytest.mark.parametrize("page", PAGES, ids=page_id)


def test_the_reference_is_what_the_code_says():
    for path, text in reference.pages().items():
        assert path.read_text("utf-8") == text, "run `make docs`"


def test_the_api_page_has_every_public_name_and_each_parameter_is_explained():
    listed = set(re.findall(r":: (cvrp[\w.]+)", (ROOT / "docs/reference/api.rst").read_text()))
    modules = (cvrp, cvrp.compiled, cvrp.testing)
    public = {f"{m.__name__}.{name}": getattr(m, name) for m in modules for name in m.__all__}
    assert listed == public.keys()
    for function in filter(inspect.isfunction, public.values()):
        explained = re.findall(
            r"\w+", " ".join(re.findall(r"(?m)^(\S.*)\n {4}", inspect.getdoc(function)))
        )
        assert set(inspect.signature(function).parameters) <= set(explained), function


def test_the_first_page_links_to_every_other():
    home = prose(ROOT / "docs/README.md")
    others = (page for page in PAGES if page.name != "README.md")
    assert [
        page for page in others if f"({page.relative_to(ROOT / 'docs').as_posix()})" not in home
    ] == []


def test_the_citation_has_the_packages_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == cvrp.__version__
    assert f"version = {{{cvrp.__version__}}}" in (ROOT / "docs/citing.md").read_text()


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


@pytest.mark.slow
@pytest.mark.parametrize(
    "words", [words[2:] for words in long_commands() if words[0] == "python"], ids=" ".join
)
def test_a_long_benchmark_names_keys_and_scripts_that_exist(cli, words):
    module, *keys = words
    assert find_spec(module)
    if module == "cvrp" and keys[0] != "compare":
        keys = [key for key in keys if not key.startswith(("tune", "trials=", "hydra"))]
        assert cli(*keys, "--cfg", "job").status == 0
