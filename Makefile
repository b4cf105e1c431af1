# Every path here is relative, so a checkout's own path may hold spaces.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: run test lint clients bench openapi

run: .venv/installed ## Start the API and workers on embedded Postgres. ARGS="--port 8080" passes options.
	@exec $(BIN)/python -m glidecover_service serve $(ARGS)

test: .venv/installed-test ## Run the tests, on real Postgres.
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: .venv/installed-ci
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/lint-imports

clients: .venv/installed-test .venv/installed-ci ## Generate clients from openapi.yaml, drive a live server with them, and fuzz it.
	$(BIN)/python -m pytest tests/contract -m contract $(ARGS)

bench: .venv/installed-test .venv/installed-bench ## Measure each piece of work beside its peer.
	$(BIN)/python -m benchmarks $(ARGS)

openapi: .venv/installed ## Rewrite openapi.yaml from the app.
	$(BIN)/python -m glidecover_service.launch.write_openapi > openapi.yaml.new && mv openapi.yaml.new openapi.yaml

.venv/created:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15) and "Glidecover needs Python 3.11 to 3.14: make PYTHON=python3.11 ...")'
	$(PYTHON) -m venv .venv
	@touch $@

.venv/installed: .venv/created pyproject.toml constraints.txt
	@echo "Installing Glidecover into .venv; the first time takes a minute or two."
	@$(INSTALL) --editable .
	@touch $@

.venv/installed-%: .venv/installed
	@$(INSTALL) --editable ".[$*]"
	@touch $@
