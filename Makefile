# Every target sets up what it needs in a virtual environment of its own; only Python and make are assumed.
PYTHON ?= python3
VENV ?= .venv
RAPIDS_VENV ?= .venv-rapids
BIN := $(VENV)/bin
INSTALL = -m pip install --quiet --disable-pip-version-check

.PHONY: demo test test-rapids test-images lint docs bench

demo: $(VENV)/.package
	$(BIN)/gpucert demo

test: $(VENV)/.test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4

# Every test again beside the real RAPIDS wheels (5 GB), with the checks of our calls into them. It uses no GPU.
test-rapids: $(RAPIDS_VENV)/.rapids
	GPUCERT_RAPIDS=1 CUDA_VISIBLE_DEVICES= $(RAPIDS_VENV)/bin/python -m pytest --numprocesses auto --maxprocesses 4

# Builds both images and runs them: with Docker, or else with buildah, as root, on look-alike bases.
test-images: $(VENV)/.test
	GPUCERT_IMAGES=1 $(BIN)/python -m pytest tests/images --numprocesses 2 --dist loadgroup

lint: $(VENV)/.test $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# The manual as a site: open build/docs/index.html. Any warning, such as a broken link or anchor, fails the build.
docs: $(VENV)/.docs
	$(BIN)/sphinx-build --fresh-env --fail-on-warning --quiet docs build/docs

# Needs the real graphs: set GPUCERT_DATA to the folder that holds data/.
bench: $(VENV)/.bench
	$(BIN)/python -m bench

$(VENV)/.package: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python $(INSTALL) "pip>=25.1"
	$(BIN)/python $(INSTALL) --editable .
	touch $@

$(VENV)/.test $(VENV)/.lint $(VENV)/.docs $(VENV)/.bench: $(VENV)/.%: $(VENV)/.package
	$(BIN)/python $(INSTALL) --editable ".[dask,igraph]" --group $*
	touch $@

$(RAPIDS_VENV)/.rapids: pyproject.toml
	$(PYTHON) -m venv $(RAPIDS_VENV)
	$(RAPIDS_VENV)/bin/python $(INSTALL) "pip>=25.1"
	$(RAPIDS_VENV)/bin/python $(INSTALL) --editable ".[cu13,dask,igraph]" --group test
	touch $@
