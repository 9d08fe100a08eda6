# FLINT is compiled once for each Cargo profile, so every target uses the release profile.
TARGET := $(or $(CARGO_TARGET_DIR),target)
SUMFLOW := $(TARGET)/release/sumflow
PYTHON ?= python3
TOOLS := $(abspath $(TARGET))/python

.PHONY: bench demo build wheel test test-wheel test-browser test-latex test-slurm lint dist test-dist test-install

demo: build
	$(SUMFLOW) solve pipelines/box/problem.toml

build:
	@.ci/setup build
	cargo build --release --locked

# The tools for Python, and the packages that its tests install.
$(TOOLS)/ready: .ci/python-tools.txt tests/python/requirements.txt
	@.ci/setup python
	$(PYTHON) -m venv "$(TOOLS)"
	"$(TOOLS)/bin/python" -m pip install -q --disable-pip-version-check --no-compile -r .ci/python-tools.txt
	"$(TOOLS)/bin/python" -m pip download -q --disable-pip-version-check -d "$(TOOLS)/packages" -r tests/python/requirements.txt
	touch "$@"

wheel: build $(TOOLS)/ready
	PATH="$(TOOLS)/bin:$$PATH" .ci/wheel "$(TARGET)"

test-wheel: wheel
	$(SUMFLOW) --version
	tests/python/run "$(TOOLS)" "$(TARGET)"/wheels/sumflow-*.whl

test: test-wheel
	@.ci/setup test
	cargo test --release --locked --workspace

test-browser: build
	@.ci/setup browser
	cargo test --release --locked --workspace --test e2e -- --ignored chromium

test-latex: build
	@.ci/setup latex
	cargo test --release --locked --workspace --test e2e -- --ignored latex_sets

# Cargo starts the test executable through with-cluster, which starts and stops Slurm around it.
test-slurm: build
	@.ci/setup slurm
	tests/slurm/unpack "$(TARGET)/slurm"
	cargo test --release --locked --workspace --test e2e \
	    --config "target.'cfg(unix)'.runner = ['tests/slurm/with-cluster', '$(TARGET)/slurm']" \
	    -- --ignored --test-threads 4 slurm::real

# The peers are those that PYTHON can import; SECTIONS picks some of the tables.
DATA ?= ../shared
bench: build
	cargo build --release --locked --workspace --example telescoping
	$(PYTHON) -B tests/benchmarks/run.py --bin $(SUMFLOW) --data $(DATA) $(if $(EARLIER),--earlier $(EARLIER)) $(SECTIONS)

dist: build
	@.ci/setup dist
	@.ci/dist "$(TARGET)"

test-dist: build
	@.ci/setup dist
	archive=$$(.ci/dist "$(TARGET)") && tests/archive "$$archive"

# Compiles FLINT twice more, in folders that are kept. The builds from git take the last commit.
test-install: build
	@.ci/setup dist install
	cargo test --release --locked --workspace --test building -- --ignored

lint: $(TOOLS)/ready
	@.ci/setup build
	cargo fmt --all --check
	cargo clippy --release --locked --workspace --all-targets -- -D warnings
	"$(TOOLS)/bin/ruff" check --no-cache
	"$(TOOLS)/bin/ruff" format --no-cache --check src/python tests/python
	"$(TOOLS)/bin/mypy" --cache-dir "$(TARGET)/mypy" src/python tests/benchmarks
