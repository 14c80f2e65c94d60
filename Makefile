GO ?= go
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
LINT_VERSION := v2.15.0
TOOLS ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/oslcd-tools
LINT := $(TOOLS)/golangci-lint-$(LINT_VERSION)/golangci-lint

.PHONY: build run test race crash lint clean bench dist

build: ## write bin/oslcd, static and without cgo
	CGO_ENABLED=0 $(GO) build -trimpath -ldflags '-s -w -X main.version=$(VERSION)' -o bin/oslcd ./cmd/oslcd

run: build ## serve the demo on http://127.0.0.1:8080
	bin/oslcd serve --demo

test: ## run every test
	$(GO) test ./...

race: ## run the tests under the race detector, with fewer random cases
	GORACE=atexit_sleep_ms=0 $(GO) test -race -short ./...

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
