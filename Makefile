PYTHON ?= python3
BIN := .venv/bin

.PHONY: serve site test lint bench browser reference

serve: .venv/.product
	$(BIN)/centrode serve $(if $(PORT),--port $(PORT))

site: .venv/.product
	$(BIN)/centrode site _site

test: lint browser
	$(BIN)/pytest -q

lint: .venv/.tools node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npx eslint .
	npx tsc

bench: browser
	$(BIN)/python -m benchmarks

reference: .venv/.product
	$(BIN)/python -m centrode.web.builder.reference > docs/parameters.md

browser: .venv/.tools
	$(BIN)/python tests/chromium.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.tools: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/.product

node_modules/.package-lock.json: package-lock.json
	npm ci
