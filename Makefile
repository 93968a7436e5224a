SOURCES := $(filter-out src/kernel/binary.ts,$(shell find src scripts -type f)) $(wildcard tsconfig*.json)
INSTALLED := node_modules/.installed
BUILT := dist/.built

.PHONY: all demo test test-long lint fuzz bench clean

all: $(BUILT)

$(INSTALLED): package.json package-lock.json
	npm ci --include=dev --ignore-scripts
	@touch $@

$(BUILT): $(INSTALLED) $(SOURCES)
	rm -rf dist
	npm run --silent build
	@touch $@

demo: all
	@mkdir -p dist/demo
	bin/huffman 1 -v fixtures/lighthouse.txt dist/demo/out.cmp
	bin/huffman 2 dist/demo/out.cmp dist/demo/restored.txt
	cmp fixtures/lighthouse.txt dist/demo/restored.txt
	bin/huffman fixtures/lighthouse.txt -1
	@echo "The restored file is identical. Above: byte, frequency, code length, code."

test: all
	npm test

# The suites that `make test` only samples, with every format for each planted bug, and more seeded runs.
test-long: all
	LONG_RUN=1 npx vitest run $$(grep -rlE "IS_LONG_RUN|SOME_FORMATS" test --include="*.test.ts")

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

clean:
	rm -rf dist node_modules src/kernel/binary.ts bench/work
