name: stepcheck
description: Check every step of the mathematics in LaTeX, Markdown and notebooks, and annotate the ones that fail.
branding:
  icon: check-square
  color: green

inputs:
  command:
    description: audit for notes, or check for derivation files.
    default: audit
  paths:
    description: Files, folders or patterns, one a line. Default is those of stepcheck.config.json, or with no such file the whole repository.
    default: ""
  options:
    description: More options, separated by spaces, such as --strict.
    default: ""
  sarif:
    description: A file for a SARIF report, which is written whether or not the run fails.
    default: ""

runs:
  using: composite
  steps:
    # An installed package is built already; a copy of the repository is not.
    - name: Build stepcheck
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        if [ ! -f dist/cli.js ]; then npm ci --include=dev --no-audit --no-fund; fi

    - name: Keep the verdicts between runs
      uses: actions/cache@v5
      with:
        path: ${{ runner.temp }}/stepcheck-cache
        key: stepcheck-${{ runner.os }}-${{ github.job }}-${{ strategy.job-index }}-${{ github.sha }}
        restore-keys: stepcheck-${{ runner.os }}-${{ github.job }}-${{ strategy.job-index }}-

    # Inputs arrive as variables, so the shell never takes them for code.
    - name: Run stepcheck
      shell: bash
      env:
        STEPCHECK_CACHE: ${{ runner.temp }}/stepcheck-cache
        COMMAND: ${{ inputs.command }}
        PATHS: ${{ inputs.paths }}
        OPTIONS: ${{ inputs.options }}
        SARIF: ${{ inputs.sarif }}
      run: |
        case "$COMMAND" in
          audit | check) ;;
          *) echo "::error::The input 'command' must be audit or check."; exit 2 ;;
        esac
        args=("$COMMAND" --format github)
        if [ -n "$SARIF" ]; then args+=(--sarif "$SARIF"); fi
        set -f
        for option in $OPTIONS; do args+=("$option"); done
        args+=(--)
        if [ -z "$PATHS" ] && [ ! -f stepcheck.config.json ] && [[ "$OPTIONS" != *--config* ]]; then PATHS=.; fi
        while IFS= read -r path; do
          if [ -n "$path" ]; then args+=("$path"); fi
        done <<< "$PATHS"
        node "$GITHUB_ACTION_PATH/dist/cli.js" "${args[@]}"
