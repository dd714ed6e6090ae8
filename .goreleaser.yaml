# See docs/installing.md.
version: 2
project_name: backhoe

before:
  hooks:
    - go run ./cmd/backhoe/internal/tools/packaging build v{{ .Version }}

builds:
  - main: ./cmd/backhoe
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X {{ .ModulePath }}/cmd/backhoe/internal/cli.release=v{{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    wrap_in_directory: true
    files:
      - LICENSE
      - README.md
      - docs/*
      - examples/*.csv
      - examples/README.md
      - {src: build/THIRD-PARTY-LICENSES, strip_parent: true}
      - {src: build/man/*, dst: man}
      - {src: build/completions/*, dst: completions}

nfpms:
  - formats: [deb]
    file_name_template: "{{ .ConventionalFileName }}"
    maintainer: Backhoe maintainers <maintainers@users.noreply.backhoe.example>
    homepage: https://github.com/backhoe/backhoe
    license: Apache-2.0
    section: net
    description: |-
      planner for networks that must survive failures
      Finds the worst failures, the cheapest survivable design or connection, the
      least-sharing paths, and the SONET rings with the fewest multiplexers.
      Every answer has a true bound, and can be drawn on a map.
    contents:
      - {src: build/man/*, dst: /usr/share/man/man1/}
      - {src: build/completions/backhoe.bash, dst: /usr/share/bash-completion/completions/backhoe}
      - {src: build/completions/_backhoe, dst: /usr/share/zsh/vendor-completions/_backhoe}
      - {src: build/completions/backhoe.fish, dst: /usr/share/fish/vendor_completions.d/backhoe.fish}
      - {src: LICENSE, dst: /usr/share/doc/backhoe/copyright}
      - {src: build/THIRD-PARTY-LICENSES, dst: /usr/share/doc/backhoe/THIRD-PARTY-LICENSES}
      - {src: README.md, dst: /usr/share/doc/backhoe/README.md}
      - {src: docs, dst: /usr/share/doc/backhoe/docs, type: tree}
      - {src: examples/*.csv, dst: /usr/share/doc/backhoe/examples/}
      - {src: examples/README.md, dst: /usr/share/doc/backhoe/examples/README.md}

snapshot:
  version_template: "{{ incpatch .Version }}-snapshot.g{{ .ShortCommit }}"
