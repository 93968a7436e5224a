.PHONY: all demo test test-long lint fuzz bench bench-release clean

all:
	@npm run --silent setup

demo:
	@npm run --silent demo

test:
	@npm test --silent

# The suites that `make test` only samples, with every format for each planted bug, and more seeded runs.
test-long: all
	LONG_RUN=1 npx vitest run $$(grep -rlE "IS_LONG_RUN|SAMPLE_FORMATS" test --include="*.test.ts")

lint: all
	npm run --silent lint
	npm run --silent typecheck
	npm run --silent lint:package

FUZZ_SECONDS ?= 60
FUZZ_CASES ?= Infinity
FUZZ_SEED ?= 1
fuzz: all
	npx tsx test/fuzz/main.ts $(FUZZ_SECONDS) $(FUZZ_CASES) $(FUZZ_SEED)

bench: all
	bench/fetch.sh
	npm run --silent bench

# Compares library calls with those of an earlier commit, which it builds in bench/work.
RELEASE ?= 3515106
bench-release: all
	bench/fetch.sh
	mkdir -p bench/work/$(RELEASE)
	git archive $(RELEASE) | tar -x -C bench/work/$(RELEASE)
	$(MAKE) -C bench/work/$(RELEASE)
	npx tsx bench/release.ts bench/work/$(RELEASE)

clean:
	rm -rf dist node_modules src/engine/wasm/binary.ts bench/work
