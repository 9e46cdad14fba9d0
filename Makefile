PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: run test docs

run: $(VENV)/.run
	$(BIN)/python -m cvrp pipeline=fj_radar router=trackpath -m

# Tests start many interpreters, which under PYTHONDONTWRITEBYTECODE would each compile the source.
test: $(VENV)/.test
	$(BIN)/python -m compileall -q cvrp plugins
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

docs: $(VENV)/.test
	$(BIN)/python -m tools.reference
	$(BIN)/python -m sphinx --quiet --fail-on-warning --fresh-env --doctree-dir $(VENV)/doctrees docs site

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/.test: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ $(VENV)/.run
