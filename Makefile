# Everything builds in the release profile, because each profile compiles HiGHS again.
NQC := target/release/nqc
export PATH := $(CURDIR)/target/tools/bin:$(PATH)

.PHONY: run build test sweep lint bench paper pictures

run: build
	$(NQC) solve instances/central-31-7.json
	$(NQC) solve instances/nauck.json

build:
	@scripts/setup.sh build
	cargo build --release --locked

test:
	@scripts/setup.sh test
	cargo test --release --locked -- --include-ignored --skip csplib_ --skip shared_

# Every published CSPLib answer, the hard prefixes and the sample inputs. Needs ../shared; $CSPLIB can name the sample.
sweep:
	@scripts/setup.sh build
	cargo test --release --locked --test suite -- --ignored --nocapture --test-threads 1 csplib_ shared_

lint:
	@scripts/setup.sh build
	@scripts/setup.sh python ruff mypy
	cargo fmt --check
	rustfmt --check --edition 2024 fuzz/fuzz_targets/*.rs
	cargo clippy --manifest-path fuzz/Cargo.toml --target-dir target --release --locked -- -D warnings
	cargo clippy --release --locked --all-targets -- -D warnings
	cargo clippy --release --locked --all-targets --no-default-features -- -D warnings
	cargo check --release --locked --all-targets
	RUSTDOCFLAGS="-D warnings" cargo doc --release --locked --no-deps
	target/python/bin/ruff check
	target/python/bin/ruff format --check
	target/python/bin/mypy --strict --ignore-missing-imports --follow-imports=silent --no-site-packages $(wildcard benches/*.py scripts/*.py)

bench: build
	cargo bench --locked

paper: build
	$(NQC) paper -o out/paper

# The pictures of the manual.
pictures: build
	@scripts/setup.sh python matplotlib
	$(NQC) render instances/central-31-7.json --view cover --method highs -o docs/images/cover.png
	target/python/bin/python scripts/plot_catalogue.py docs/images/catalogue.png
