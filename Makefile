PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt
# One process more than there are cores, since many tests wait.
PYTEST := $(BIN)/pytest --numprocesses $(shell expr $$(getconf _NPROCESSORS_ONLN) + 1) --dist worksteal
CATALOGS := $(wildcard translations/*/LC_MESSAGES/messages.po)
EXTRACT := $(BIN)/pybabel --quiet extract --mapping-file pyproject.toml --omit-header \
	--no-location --sort-output --no-wrap -k lazy -k lazy_in:1c,2

.PHONY: run test test-all coverage walk bench drill soak lint translations constraints

run: .venv/installed
	$(BIN)/portal demo $(ARGS)

# Every feature, on SQLite.
test: .venv/installed-dev
	$(PYTEST) -m "not slow" $(ARGS)

# Adds PostgreSQL, MariaDB, the browser, the races and the random tests.
test-all: test tests/peers/node_modules
	$(PYTEST) -m slow $(ARGS)

# `make test`, measured, with the tests of REMP's import, which nothing else reaches.
coverage: .venv/installed-dev
	$(PYTEST) -m "not slow or mariadb" --cov $(ARGS)

# Leaves a screenshot of every page and mail in screenshots/.
walk: .venv/installed-dev
	WALK_TO=screenshots $(BIN)/pytest --numprocesses auto tests/journeys/test_every_page.py $(ARGS)

# Needs wrk and PostgreSQL. ARGS=--help lists the parts.
bench: .venv/installed-dev
	$(BIN)/python -m tests.benchmarks $(ARGS)

drill: .venv/installed-dev
	DRILL_FAULTS=20 $(BIN)/pytest --quiet --capture=no tests/races/test_drill.py $(ARGS)

# Plays random lives of a plan with a fresh seed, and shrinks a failure. SEED repeats a run.
LIVES ?= 2000
soak: .venv/installed-dev
	SOAK=1 STATE_MACHINE_EXAMPLES=$(LIVES) $(BIN)/pytest --quiet --capture=no tests/plans/test_lives.py $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/djlint portal --lint --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(EXTRACT) --output-file .venv/messages.pot portal
	diff -u translations/messages.pot .venv/messages.pot

# Brings the .pot and .po files up to date with the strings in the code.
translations: .venv/installed
	$(EXTRACT) --output-file translations/messages.pot portal
	$(BIN)/pybabel --quiet update --input-file translations/messages.pot --output-dir translations \
		--no-fuzzy-matching --ignore-obsolete --ignore-pot-creation-date --no-wrap

# Needs uv. Add ARGS=--upgrade to move the pins forward.
constraints:
	uv pip compile --quiet --universal --no-header --no-annotate --python-version 3.11 \
		--extra dev pyproject.toml --output-file constraints.txt $(ARGS)

# Needs Node.js 20 or later.
tests/peers/node_modules: tests/peers/package.json
	cd tests/peers && npm install --silent
	touch $@

$(BIN)/pip:
	$(PYTHON) -m venv .venv

# Installing also compiles the translations.
.venv/installed: pyproject.toml constraints.txt $(CATALOGS) | $(BIN)/pip
	$(INSTALL) --editable .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt $(CATALOGS) | $(BIN)/pip
	$(INSTALL) --editable '.[dev]'
	touch $@ .venv/installed
