version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errname
    - errorlint
    - gocritic
    - misspell
    - nolintlint
    - predeclared
    - revive
    - unconvert
    - usestdlibvars
    - wastedassign
  settings:
    errcheck:
      exclude-functions:
        # The command checks its output once, when it flushes.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
        # Files are only read, and pipes are closed to end them.
        - (*os.File).Close
        - (*debug/elf.File).Close
        - (*io.PipeWriter).Close
  exclusions:
    rules:
      # As in math/big, a Nat is z where a method sets it, and x where it is only read.
      - path: consttime/
        text: "receiver-naming: receiver name [xz] should be consistent with previous receiver name [xz] for Nat"
formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - github.com/modarith/modarith
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
