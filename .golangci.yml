version: "2"
run:
  build-tags: [ci, realwindow]
linters:
  default: standard
  enable:
    - copyloopvar
    - durationcheck
    - errorlint
    - nilerr
    - nolintlint
    - unconvert
    - usestdlibvars
    - wastedassign
  settings:
    errorlint:
      errorf: false
    staticcheck:
      # Messages are whole sentences for users, with capitals and full stops.
      checks: [all, -ST1005, -QF1001, -QF1008]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable: [gofmt]
