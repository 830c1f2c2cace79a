# Copy to .github/workflows/loadpath.yml in the repository that holds the model.
# Set the repository variable LOADPATH_SOURCE to where pip finds Loadpath: git+https://HOST/loadpath.git@TAG, or a path.
name: Loadpath

on: pull_request

permissions:
  contents: read

env:
  MODEL: model.ifc
  CONFIG: loadpath.toml
  LOADPATH_SOURCE: ${{ vars.LOADPATH_SOURCE }}
  BASE: ${{ github.event.pull_request.base.sha }}

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          lfs: true
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install Loadpath
        run: pip install "${LOADPATH_SOURCE:?Set the variable LOADPATH_SOURCE}"
      - name: Check the base revision with its own settings
        # Where it gives no results, there is no baseline and every finding counts as new.
        run: |
          git worktree add --detach .base "$BASE"
          loadpath check ".base/$MODEL" --config ".base/$CONFIG" --formats json --out .baseline || true
      - name: Check this revision
        run: |
          gate="--fail-on unchecked"
          if [ -f .baseline/results.json ]; then gate="--fail-on new --baseline .baseline/results.json"; fi
          loadpath check "$MODEL" --config "$CONFIG" --out loadpath-out $gate
      - name: Show the summary
        if: ${{ !cancelled() && hashFiles('loadpath-out/summary.md') != '' }}
        run: cat loadpath-out/summary.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: loadpath
          path: loadpath-out
