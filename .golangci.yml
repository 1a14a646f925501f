version: "2"

linters:
  default: standard
  enable: [depguard, errorlint, misspell, nolintlint, revive, unconvert, unparam]
  settings:
    errcheck:
      # A failed write to a terminal or a buffered writer shows at the next flush or exit.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: error-strings
        - name: var-naming
        - name: context-as-argument
          arguments:
            - allowTypesBefore: "*testing.T,testing.TB"
    depguard:
      rules:
        bbolt:
          files: ["!**/store/*.go"]
          deny:
            - {pkg: go.etcd.io/bbolt, desc: only package store touches the file}
        cobra:
          files: ["!**/cmd/**"]
          deny:
            - {pkg: github.com/spf13, desc: only the command parses flags}
        store:
          files: ["**/store/**", "!$test"]
          deny:
            - {pkg: github.com/theseus/theseus/tracker, desc: the store lies below the tracker}
            - {pkg: github.com/theseus/theseus/query, desc: the store lies below queries}
        tracker:
          files: ["**/tracker/**", "!$test"]
          deny:
            - {pkg: github.com/theseus/theseus/query, desc: the tracker and queries meet only in the store}
        query:
          files: ["**/query/*.go", "**/query/export/**", "**/query/score/**", "!$test"]
          deny:
            - {pkg: github.com/theseus/theseus/tracker, desc: the tracker and queries meet only in the store}
        in-memory:
          files: ["**/index/**", "**/store/snapshot/**", "**/tracker/detect/**", "**/tracker/match/**", "**/tracker/ingest/**", "**/query/score/**", "!$test"]
          deny:
            - {pkg: github.com/theseus/theseus/store$, desc: these are functions of values in memory}
            - {pkg: github.com/theseus/theseus/tracker$, desc: these lie below the tracker}
            - {pkg: github.com/theseus/theseus/query$, desc: these lie below queries}

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt]
