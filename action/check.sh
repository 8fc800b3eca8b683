#!/usr/bin/env bash
# The pre-merge check, for any CI system. action.yml describes the QUORATE_* variables.
set -euo pipefail

package=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
[ -f "$package/dist/verify.cjs" ] || (cd "$package" && npm ci)
mkdir -p "${QUORATE_REPORTS:=quorate-reports}"
reports=$(cd "$QUORATE_REPORTS" && pwd)
(cd "$reports" && rm -f baseline.json report.json dashboard.html junit.xml quorate.sarif summary.md)
IFS=$' \t\r\n' read -r -d '' -a targets <<<"${QUORATE_TARGETS:-}" || true
quorate() {
  node "$package/dist/verify.cjs" --no-examples --timeout "${QUORATE_TIMEOUT:-60}" "$@" -- ${targets[@]+"${targets[@]}"}
}

# A misspelt "true" must not switch a rule off.
is_on() {
  case $2 in
    [Tt][Rr][Uu][Ee]) return 0 ;;
    [Ff][Aa][Ll][Ss][Ee]) return 1 ;;
  esac
  echo "error: $1 must be true or false." >&2
  exit 2
}

# The base that a request records may lag behind the commit that it was merged into for this run, which is the merge's
# first parent. A merge that is the request's own last commit has no such parent.
base_commit() {
  local recorded=${QUORATE_REQUEST_BASE:-${CI_MERGE_REQUEST_DIFF_BASE_SHA:-}}
  local head=${QUORATE_REQUEST_HEAD:-${CI_MERGE_REQUEST_SOURCE_BRANCH_SHA:-}}
  local first second
  # In a shallow clone only the commit's own text still names its parents.
  read -r first second <<<"$(git cat-file commit HEAD 2>/dev/null | sed -n '1,/^$/s/^parent //p' | tr '\n' ' ')"
  if [ "$QUORATE_BASE" = "$recorded" ] && [ -n "$second" ] && { [ "$second" = "$head" ] || is_github_merge; }; then
    echo "$first"
  else
    echo "$QUORATE_BASE"
  fi
}
is_github_merge() { [[ ${GITHUB_REF:-} == refs/pull/*/merge ]] && [ "$(git rev-parse HEAD)" = "${GITHUB_SHA:-}" ]; }

flags=(--report "$reports/report.json" --html "$reports/dashboard.html" --junit "$reports/junit.xml")
flags+=(--sarif "$reports/quorate.sarif" --markdown "$reports/summary.md")
if [ "${GITHUB_ACTIONS:-}" = true ]; then flags+=(--annotations); fi
if is_on strict "${QUORATE_STRICT:-false}"; then flags+=(--strict); fi

if [ -n "${QUORATE_BASE:-}" ]; then
  if is_on fail-on-claim-change "${QUORATE_FAIL_ON_CLAIM_CHANGE:-true}"; then flags+=(--fail-on-claim-change); fi
  # The base may fail too. Its report says what could not be read, and without one the check below is an error.
  quorate --at="$(base_commit)" --no-diagnosis --report "$reports/baseline.json" >/dev/null 2>&1 || true
  flags+=(--baseline "$reports/baseline.json")
fi

status=0
quorate "${flags[@]}" || status=$?
if [ ! -f "$reports/summary.md" ]; then
  echo "error: Quorate wrote no report, so nothing is proved." >&2
  exit $((status > 0 ? status : 2))
fi
if [ -n "${GITHUB_STEP_SUMMARY:-}" ]; then cat "$reports/summary.md" >>"$GITHUB_STEP_SUMMARY"; fi
exit "$status"
