GO ?= go

# A missing simulator fails these tests; a bare go test skips them.
TEST := FBHDL_REQUIRE_TOOLS=1 $(GO) test

.PHONY: build demo test test-long bench lint clean

build:
	$(GO) build -o build/fbhdl ./cmd/fbhdl

demo: build
	@scripts/setup demo
	build/fbhdl gen liftlt2 -o build/liftlt2
	build/fbhdl verify liftlt2 --sim verilator

test:
	@scripts/setup test
	$(TEST) -timeout 30m ./...

test-long:
	@scripts/setup test
	FBHDL_LONG=1 $(TEST) -timeout 3h ./...

bench:
	@scripts/setup bench
	$(GO) run ./bench $(BENCH)

lint:
	@unformatted=$$("$$($(GO) env GOROOT)/bin/gofmt" -l .) && test -z "$$unformatted" || \
	  { echo "gofmt would change:" $$unformatted >&2; exit 1; }
	$(GO) vet ./...
	$(GO) tool staticcheck ./...

clean:
	rm -rf build
