version: "2"

run:
  build-tags: [integration]

linters:
  default: standard
  enable: [depguard, errorlint, gocognit, gocritic, lll, misspell, nolintlint, revive, unconvert, unparam]
  settings:
    gocognit:
      min-complexity: 35
    lll:
      line-length: 120
      tab-width: 1
    misspell:
      locale: ""
    depguard:
      # Imports flow one way, as docs/architecture.md draws them.
      rules:
        tools-know-no-hydrology:
          files: ["**/internal/{arithmetic,cellset,gdal,memory,option,parallel,release,spatial,units,warn}/*.go", "!$test"]
          list-mode: lax
          allow:
            - github.com/basintime/basintime/internal/memory
            - github.com/basintime/basintime/internal/units
          deny: &project [{pkg: github.com/basintime/basintime, desc: imports flow one way}]
        library-is-below-the-subjects:
          files:
            - "**/{dem,flowroute,isochrone,segments,hydrograph,regional,formulas,gauge,output}/*.go"
            - "!$test"
          deny:
            - {pkg: github.com/basintime/basintime/internal/results, desc: the library makes no result folders}
            - {pkg: github.com/basintime/basintime/internal/report, desc: the library draws no pages}
        no-io-in-numeric-packages:
          files:
            - "**/{flowroute,isochrone,segments,regional,formulas,hydrograph}/*.go"
            - "**/internal/{d8,hydraulics,edge,stats,voids,trench,tr55}/*.go"
            - "!$test"
          deny:
            - {pkg: os, desc: numeric packages take slices and return slices}
            - {pkg: log, desc: numeric packages do not print}
            - {pkg: github.com/basintime/basintime/internal/gdal, desc: numeric packages read no files}
        subjects-are-below-the-root:
          files: ["**/internal/**", "!**/internal/doctor/*.go", "!$test"] # doctor tries the library as a user would
          deny: [{pkg: github.com/basintime/basintime$, desc: the root package calls the subjects}]
        flags-belong-to-cmd:
          files: ["$all", "!**/cmd/**", "!$test"]
          deny: [{pkg: github.com/spf13, desc: flags belong to cmd}]
        no-hydrology-in-cmd:
          files: ["**/cmd/**", "!$test"]
          list-mode: lax
          allow: [github.com/basintime/basintime/internal]
          deny: *project
        one-rtree-user:
          files: ["$all", "!**/internal/spatial/*.go"]
          deny: [{pkg: github.com/tidwall/rtree, desc: use internal/spatial}]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
