version: "2"
run:
  tests: true
  timeout: 10m
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - forbidigo
    - gocognit
    - gocritic
    - intrange
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    # Imports point down: cmd, server, the protocols, what they share, internal/format,
    # internal/app, shapes and store, and last internal/base, vocab and rdf. Each rule
    # lists what a layer may import from this module. Tests and their helpers are exempt.
    depguard:
      rules:
        server:
          list-mode: lax
          files: ["${base-path}/server/*.go", "!$test"]
          allow: [oslcd/internal/app/, oslcd/internal/demo, oslcd/internal/format/, oslcd/server/internal/, oslcd/internal/shapes, oslcd/shapes, oslcd/store, oslcd/internal/base/, oslcd/rdf, oslcd/vocab]
          deny:
            - { pkg: oslcd/, desc: "server may not import cmd or test helpers" }
        protocols:
          list-mode: lax
          files: ["${base-path}/server/internal/**", "!${base-path}/server/internal/**test/*.go", "!$test"]
          allow:
            - oslcd/server/internal/csvexport
            - oslcd/server/internal/dialect
            - oslcd/server/internal/exchange
            - oslcd/server/internal/jsonbytes
            - oslcd/server/internal/ldp
            - oslcd/server/internal/oslc/atom
            - oslcd/server/internal/oslc/params
            - oslcd/server/internal/oslc/response
            - oslcd/server/internal/oslc/v1$
            - oslcd/server/internal/web/change
            - oslcd/server/internal/web/form
            - oslcd/server/internal/web/framed
            - oslcd/server/internal/web/page
            - oslcd/server/internal/web/testrun
            - oslcd/server/internal/web/tracing
            - oslcd/internal/format/
            - oslcd/internal/app/
            - oslcd/internal/shapes
            - oslcd/shapes
            - oslcd/store
            - oslcd/internal/base/
            - oslcd/rdf
            - oslcd/vocab
          deny:
            - { pkg: oslcd/, desc: "protocols may import only the packages that they share, and not one another" }
        exchange:
          list-mode: lax
          files: ["${base-path}/server/internal/exchange/**", "!$test"]
          allow: [oslcd/internal/app/, oslcd/internal/shapes, oslcd/shapes, oslcd/store, oslcd/internal/base/, oslcd/rdf, oslcd/vocab]
          deny:
            - { pkg: oslcd/, desc: "exchange holds the rules of HTTP alone" }
        format:
          list-mode: lax
          files: ["${base-path}/internal/format/**", "${base-path}/internal/demo/**", "!$test"]
          allow: [oslcd/internal/format/, oslcd/internal/app/, oslcd/internal/shapes, oslcd/shapes, oslcd/store, oslcd/internal/base/, oslcd/rdf, oslcd/vocab]
          deny:
            - { pkg: oslcd/, desc: "file formats know nothing of HTTP" }
        app:
          list-mode: lax
          files: ["${base-path}/internal/app/**", "!$test"]
          allow: [oslcd/internal/app/, oslcd/internal/shapes, oslcd/shapes, oslcd/store, oslcd/internal/base/, oslcd/rdf, oslcd/vocab]
          deny:
            - { pkg: oslcd/, desc: "the application knows no file format and no protocol" }
        shapes:
          list-mode: lax
          files: ["${base-path}/shapes/**", "${base-path}/internal/shapes/**", "!$test"]
          allow: [oslcd/internal/shapes, oslcd/shapes, oslcd/internal/base/, oslcd/rdf, oslcd/vocab]
          deny:
            - { pkg: oslcd/, desc: "shapes know neither the store nor the application" }
        store:
          list-mode: lax
          files: ["${base-path}/store/**", "!$test"]
          allow: [oslcd/store, oslcd/internal/base/, oslcd/rdf, oslcd/vocab]
          deny:
            - { pkg: oslcd/, desc: "the store knows neither shapes nor the application" }
        base:
          list-mode: lax
          files: ["${base-path}/internal/base/**", "!$test"]
          allow: [oslcd/store/record, oslcd/internal/base/, oslcd/rdf, oslcd/vocab]
          deny:
            - { pkg: oslcd/, desc: "internal/base may import only rdf, vocab and store/record" }
        rdf:
          list-mode: lax
          files: ["${base-path}/rdf/**", "${base-path}/vocab/**", "!$test"]
          allow: [oslcd/rdf, oslcd/internal/base/charset, oslcd/internal/base/iri, oslcd/internal/base/jsontree, oslcd/internal/base/xmltext]
          deny:
            - { pkg: oslcd/, desc: "rdf and vocab may import only the text readers of internal/base" }
    forbidigo:
      forbid:
        - pattern: ^any$
          msg: use a precise type
        - pattern: ^t\.Skip(f|Now)?$
          msg: use testenv.Missing, so that CI cannot skip
    gocognit:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - oslcd
