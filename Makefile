PREFIX ?= /usr/local
PYTHON ?= /usr/bin/python3
TESTFLAGS ?=
PACKAGES ?= ./...
VERSION := $(shell sed -n 's/^const Version = "\(.*\)"/\1/p' internal/results/document.go)

# No test may reach a public service. Those of the named sources start a server of their own, and lift this.
test test-integration test-wine test-arm64: export BASINTIME_OFFLINE = 1

# Pinned here, so that they add nothing to go.mod.
GOLANGCI_LINT := bin/tools/golangci-lint-v2.15.0
NFPM := bin/tools/nfpm-v2.48.0
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF := bin/tools/apidiff-$(APIDIFF_VERSION)

.PHONY: build setup demo test test-integration lint lint-api released fuzz bench bench-stages docs
.PHONY: install uninstall package qgis-plugin release test-wine test-arm64 clean

build:
	CGO_ENABLED=0 go build -trimpath -o bin/basintime ./cmd/basintime

setup:
	@scripts/install-packages gdal

demo: setup
	@$(MAKE) --no-print-directory build
	bin/basintime run testdata/jacksboro.tif --outlet -84.3225,36.5192 -o demo --overwrite
	@echo "Open demo/report.html in a browser, or demo/basin.qgs in QGIS."

test: setup
	@$(MAKE) --no-print-directory build
	@test -n "$$BASINTIME_DATA" || echo "BASINTIME_DATA is unset, so the tests on the public data are skipped."
	$(if $(findstring -race,$(TESTFLAGS)),@scripts/install-packages race)
	go test -timeout 30m $(TESTFLAGS) $(PACKAGES)

test-integration: setup
	@scripts/install-packages integration
	@$(MAKE) --no-print-directory qgis-plugin package
	go test -timeout 30m -count=1 -tags integration $(TESTFLAGS) ./integration

test-wine:
	@scripts/install-packages wine
	scripts/test-wine $(TESTFLAGS) $(PACKAGES)

test-arm64:
	@scripts/install-packages arm64
	scripts/test-arm64 $(TESTFLAGS) $(PACKAGES)

lint: setup lint-api $(GOLANGCI_LINT)
	@scripts/install-packages lint
	go vet -tags integration ./...
	GOOS=windows GOARCH=amd64 go vet ./...
	GOOS=darwin GOARCH=arm64 go vet ./...
	$(GOLANGCI_LINT) run
	$(PYTHON) -m flake8 qgis integration scripts/bench scripts/bench-large scripts/release
	$(PYTHON) -m mypy qgis/basintime scripts/bench scripts/bench-large scripts/release
	shellcheck .ci/run scripts/install-packages scripts/remake-released scripts/test-* packaging/windows/build-gdal

# apidiff succeeds whatever it finds, so anything that it prints is the failure.
# The argument of an Option is of an internal type, which no program can name, so it may change.
MOVED_JOB := ^- Option: changed from func(\*[^ ]*/internal/[^ ]*\.Job) error to func(\*[^ ]*/internal/runfolder\.Request) error$$
lint-api: setup $(APIDIFF)
	for api in testdata/released/*/api.gz; do \
		gzip -dc $$api > bin/tools/released.api; \
		$(APIDIFF) -m -incompatible bin/tools/released.api $$(go list -m) 2> bin/tools/api.log \
			|| { cat bin/tools/api.log >&2; exit 1; }; \
	done > bin/tools/api-breaks.txt
	@! grep -v '$(MOVED_JOB)' bin/tools/api-breaks.txt || { echo "These changes break programs written for a release."; false; }

released: setup $(APIDIFF)
	@scripts/install-packages released
	scripts/remake-released $(APIDIFF) $(RELEASE)

fuzz: setup
	go test ./internal/table -run '^$$' -fuzz FuzzParse -fuzztime 1m
	go test ./gauge -run '^$$' -fuzz FuzzRead -fuzztime 1m -fuzzminimizetime 10x
	go test ./internal/flood/idf -run '^$$' -fuzz FuzzOpen -fuzztime 1m -fuzzminimizetime 10x

bench: setup
	@scripts/install-packages bench
	@$(MAKE) --no-print-directory build
	$(PYTHON) scripts/bench $(BENCHFLAGS) $(or $(DEMS),testdata/jacksboro.tif)

bench-stages: setup
	BASINTIME_BENCH_DEM="$(abspath $(DEM))" go test -p 1 -run '^$$' -bench . -benchmem ./...

docs: setup
	go test ./cmd/basintime -run TestGeneratedPagesAreCurrent -update

SHARE = $(DESTDIR)$(PREFIX)/share
DOC = $(SHARE)/doc/basintime
BASH_COMPLETION = $(SHARE)/bash-completion/completions/basintime
ZSH_COMPLETION = $(SHARE)/zsh/site-functions/_basintime
FISH_COMPLETION = $(SHARE)/fish/vendor_completions.d/basintime.fish
SAMPLES = $(filter-out testdata/released,$(wildcard testdata/*))

install: build
	install -d "$(DESTDIR)$(PREFIX)/bin" "$(SHARE)/man/man1" "$(DOC)/docs" "$(DOC)/testdata" \
		"$(SHARE)/bash-completion/completions" "$(SHARE)/zsh/site-functions" "$(SHARE)/fish/vendor_completions.d"
	install -m 755 bin/basintime "$(DESTDIR)$(PREFIX)/bin/"
	install -m 644 README.md LICENSE "$(DOC)/"
	install -m 644 docs/* "$(DOC)/docs/"
	install -m 644 $(SAMPLES) "$(DOC)/testdata/"
	bin/basintime man "$(SHARE)/man/man1"
	bin/basintime completion bash > "$(BASH_COMPLETION)"
	bin/basintime completion zsh > "$(ZSH_COMPLETION)"
	bin/basintime completion fish > "$(FISH_COMPLETION)"

uninstall:
	rm -rf "$(DESTDIR)$(PREFIX)/bin/basintime" "$(DOC)" "$(SHARE)"/man/man1/basintime*.1 \
		"$(BASH_COMPLETION)" "$(ZSH_COMPLETION)" "$(FISH_COMPLETION)"

package: setup $(NFPM)
	rm -rf dist/root dist/*.deb
	@$(MAKE) --no-print-directory install DESTDIR=dist/root PREFIX=/usr
	mv dist/root/usr/share/zsh/site-functions dist/root/usr/share/zsh/vendor-completions
	mv dist/root/usr/share/doc/basintime/LICENSE dist/root/usr/share/doc/basintime/copyright
	gzip -9n dist/root/usr/share/man/man1/*.1
	VERSION=$(VERSION) ARCH=$$(go env GOARCH) \
		$(NFPM) package --config packaging/nfpm.yaml --packager deb --target dist/

qgis-plugin:
	@scripts/install-packages release
	python3 scripts/release --plugin-only dist $(or $(PLATFORM),$$(go env GOOS)-$$(go env GOARCH))

release:
	@scripts/install-packages release
	rm -rf dist/release
	python3 scripts/release dist/release $(PLATFORMS)

$(GOLANGCI_LINT):
	GOBIN="$(CURDIR)/bin/tools" \
		go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(lastword $(subst -, ,$@))
	mv bin/tools/golangci-lint $@

$(APIDIFF):
	GOBIN="$(CURDIR)/bin/tools" go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)
	mv bin/tools/apidiff $@

$(NFPM):
	GOBIN="$(CURDIR)/bin/tools" go install github.com/goreleaser/nfpm/v2/cmd/nfpm@$(lastword $(subst -, ,$@))
	mv bin/tools/nfpm $@

clean:
	rm -rf bin dist demo
