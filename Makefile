GO ?= go

PREFIX    ?= /usr/local
DIST      ?= dist
BENCH     ?= -record
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

# Only this checkout's git counts, and only characters that a shell leaves alone.
VERSION ?= $(if $(wildcard .git),$(shell git describe --tags --always --dirty 2>/dev/null | tr -cd 'A-Za-z0-9.+_/-'))
STAMP := $(if $(VERSION),-X main.release=$(VERSION))
ROOT  := $(DESTDIR)$(PREFIX)

# A missing simulator fails these tests; a bare go test skips them.
# test repeats its random cases; test-long draws new ones.
TEST := FBHDL_REQUIRE_TOOLS=1 $(GO) test

# TOOLS is a folder whose bin goes first on the PATH of the tests. The go command
# cannot see that a tool has changed, so its kept results do not count then.
ifdef TOOLS
WITH_TOOLS := tools=$$(CDPATH= cd -- "$$TOOLS/bin" && pwd) || { echo "TOOLS must name a folder with programs in its bin" >&2; exit 1; }; \
  export PATH="$$tools:$$PATH";
export TOOLS
endif

# scripts/setup puts cocotb and mypy here for test-long, unless the PATH has them.
export PYTHON_TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/fbhdl-python-tools
WITH_PYTHON := export PATH="$$PATH:$$PYTHON_TOOLS/bin";

.PHONY: build install uninstall dist demo test test-long bench lint clean

build:
	$(GO) build $(if $(STAMP),-ldflags "$(STAMP)") -o build/fbhdl ./cmd/fbhdl

# sudo often has no go on its PATH; then an earlier make build will do.
install: $(if $(shell command -v $(GO)),build,$(if $(wildcard build/fbhdl),,build))
	mkdir -p "$(ROOT)/bin" "$(ROOT)/share/bash-completion/completions" \
	  "$(ROOT)/share/zsh/site-functions" "$(ROOT)/share/fish/vendor_completions.d"
	install -m 755 build/fbhdl "$(ROOT)/bin/fbhdl"
	umask 022; build/fbhdl completion bash > "$(ROOT)/share/bash-completion/completions/fbhdl"
	umask 022; build/fbhdl completion zsh > "$(ROOT)/share/zsh/site-functions/_fbhdl"
	umask 022; build/fbhdl completion fish > "$(ROOT)/share/fish/vendor_completions.d/fbhdl.fish"

uninstall:
	rm -f "$(ROOT)/bin/fbhdl" "$(ROOT)/share/bash-completion/completions/fbhdl" \
	  "$(ROOT)/share/zsh/site-functions/_fbhdl" "$(ROOT)/share/fish/vendor_completions.d/fbhdl.fish"

dist:
	$(GO) run ./internal/tools/release -o "$(DIST)" -go "$(GO)" -ldflags "$(STAMP)" $(PLATFORMS)

demo: build
	@scripts/setup demo
	build/fbhdl gen liftlt2 -o build/liftlt2
	build/fbhdl verify liftlt2 --sim verilator

test:
	@$(WITH_TOOLS) scripts/setup test
	$(WITH_TOOLS) RAPID_SEED=1 $(TEST) $(if $(TOOLS),-count=1) -timeout 30m ./...

test-long:
	@$(WITH_TOOLS) $(WITH_PYTHON) scripts/setup test-long
	$(WITH_TOOLS) $(WITH_PYTHON) FBHDL_LONG=1 $(TEST) -count=1 -timeout 3h ./...

bench:
	@scripts/setup bench
	$(GO) run ./bench $(BENCH)
	$(GO) run ./bench/speed

lint:
	@unformatted=$$("$$($(GO) env GOROOT)/bin/gofmt" -l .) && test -z "$$unformatted" || \
	  { echo "gofmt would change:" $$unformatted >&2; exit 1; }
	$(GO) vet ./...
	$(GO) tool staticcheck ./...

clean:
	rm -rf build dist
