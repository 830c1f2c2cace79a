# Copy to .gitlab-ci.yml in the repository that holds the model.
# Set the CI/CD variable LOADPATH_SOURCE to where pip finds Loadpath: git+https://HOST/loadpath.git@TAG, or a path.
# The image has no git-lfs: install it first if the model is kept in LFS.
loadpath:
  image: python:3.12
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    MODEL: model.ifc
    CONFIG: loadpath.toml
    GIT_DEPTH: "0"
  before_script:
    - pip install "${LOADPATH_SOURCE:?Set the variable LOADPATH_SOURCE}"
  script:
    # Where the base revision gives no results, there is no baseline and every finding counts as new.
    - git worktree add --force --detach .base "$CI_MERGE_REQUEST_DIFF_BASE_SHA"
    - loadpath check ".base/$MODEL" --config ".base/$CONFIG" --formats json --out .baseline || true
    - gate="--fail-on unchecked"
    - if [ -f .baseline/results.json ]; then gate="--fail-on new --baseline .baseline/results.json"; fi
    - loadpath check "$MODEL" --config "$CONFIG" --out loadpath-out $gate
  artifacts:
    when: always
    expose_as: Loadpath
    paths:
      - loadpath-out/
    reports:
      junit: loadpath-out/junit.xml
