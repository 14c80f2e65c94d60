GO ?= go
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
LINT_VERSION := v2.15.0
TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/oslcd-tools
LINT := $(TOOLS)/golangci-lint-$(LINT_VERSION)/golangci-lint

# With the same settings everywhere, building, linting and testing compile each package only once.
export CGO_ENABLED := 0
export GOFLAGS := $(shell $(GO) env GOFLAGS) -trimpath

.PHONY: build run test race crash lint clean bench dist

build: ## write bin/oslcd, static and without cgo
	$(GO) build -ldflags '-s -w -X main.version=$(VERSION)' -o bin/oslcd ./cmd/oslcd

run: build ## serve the demo on http://127.0.0.1:8080
	bin/oslcd serve --demo

test: ## run every test; lint runs go vet
	$(GO) test -vet=off ./...

# The packages whose tests do things at the same time, and their long tests that send one request after another.
# TestEveryReadWorksBesideOthersAndAWriter sends the same reads side by side.
SEQUENTIAL ?= TestEveryRouteAgainstEveryRole|TestEveryReadHonoursTheContext|TestWhatMayNotBeReadShowsNowhere|TestNoWriteChangesABaseline
RACE ?= ./server ./store/internal/engine ./store ./store/internal/postgres ./server/internal/signin ./server/internal/exchange ./cmd/oslcd/internal/... \
	$(addprefix ./internal/app/,accounts catalog federation follow notify resource sparqlquery trace webhooks)
race: ## run the tests of RACE under the race detector, with fewer random cases; RACE=./... takes all
	CGO_ENABLED=1 GORACE=atexit_sleep_ms=0 $(GO) test -vet=off -race -short -skip '$(SEQUENTIAL)' $(RACE)

SEED ?= 1
CRASHES ?= 200
crash: ## kill each process and cut its power CRASHES times, where make test does it 3 times; power cuts need root
	$(GO) test ./cmd/oslcd -v -timeout 6h -run 'Crash|PowerCut' -kills $(CRASHES) -seed $(SEED)

PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
dist: ## write an archive for each of PLATFORMS into dist/
	$(GO) run ./cmd/oslcdist -version $(VERSION) $(PLATFORMS)

N ?= 100000
bench: build ## measure oslcd beside Virtuoso with N change requests, and beside BASELINE, a commit or a binary; BENCHFLAGS=-h lists more options
	$(GO) build -o bin/oslcbench ./cmd/oslcbench
	bin/oslcbench -n $(N) $(if $(BASELINE),-baseline '$(BASELINE)') $(BENCHFLAGS)

lint: $(LINT) ## gofmt, go vet, the style rules of cmd/oslcvet, and golangci-lint
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "run gofmt on: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(GO) build -o bin/oslcvet ./cmd/oslcvet
	$(GO) vet -vettool=bin/oslcvet ./...
	$(LINT) run --allow-serial-runners

$(LINT):
	GOBIN=$(@D) $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

clean:
	rm -rf bin dist
