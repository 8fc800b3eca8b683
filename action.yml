name: Quorate
description: Prove the protocols of a repository, and catch changes that make a check green by claiming less.

inputs:
  targets:
    description: Names, files or folders, separated by spaces or on several lines. By default every model of the project.
    default: ""
  working-directory:
    description: The folder that holds models/ and proofs/.
    default: "."
  base:
    description: >-
      The commit, branch or tag to compare with. Empty for no comparison. By default what the pull request is merged
      into.
    default: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha }}
  fail-on-claim-change:
    description: >-
      Fail if an axiom was added or changed; if a property, an action or a side condition was changed or removed; or if a
      model of the base cannot be read.
    default: "true"
  strict:
    description: Fail on any warning.
    default: "false"
  timeout:
    description: Seconds for each obligation.
    default: "60"
  cache:
    description: >-
      Keep verdicts between runs. A cache written by an untrusted branch must not be used for a required check, so by
      default it is kept only on the default branch.
    default: ${{ github.event_name == 'push' && github.ref_name == github.event.repository.default_branch }}

outputs:
  reports:
    description: The folder with report.json, dashboard.html, junit.xml, quorate.sarif and summary.md.
    value: ${{ runner.temp }}/quorate

runs:
  using: composite
  steps:
    - if: inputs.cache == 'true'
      uses: actions/cache@v4
      with:
        path: ${{ runner.temp }}/quorate-cache
        key: quorate-${{ runner.os }}-${{ github.sha }}
        restore-keys: quorate-${{ runner.os }}-
    - shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/action/check.sh"
      env:
        QUORATE_TARGETS: ${{ inputs.targets }}
        QUORATE_BASE: ${{ inputs.base }}
        QUORATE_REQUEST_BASE: ${{ github.event.pull_request.base.sha }}
        QUORATE_REQUEST_HEAD: ${{ github.event.pull_request.head.sha }}
        QUORATE_FAIL_ON_CLAIM_CHANGE: ${{ inputs.fail-on-claim-change }}
        QUORATE_STRICT: ${{ inputs.strict }}
        QUORATE_TIMEOUT: ${{ inputs.timeout }}
        QUORATE_REPORTS: ${{ runner.temp }}/quorate
        QUORATE_CACHE_DIR: ${{ runner.temp }}/quorate-cache
