#!/usr/bin/env bash
# The pre-merge check, for any CI system. action.yml describes the QUORATE_* variables.
set -euo pipefail

package=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
[ -f "$package/dist/verify.js" ] || (cd "$package" && npm ci)
mkdir -p "${QUORATE_REPORTS:=quorate-reports}"
reports=$(cd "$QUORATE_REPORTS" && pwd)
read -ra targets <<<"${QUORATE_TARGETS:-}"
verify() { node "$package/dist/verify.js" --timeout "${QUORATE_TIMEOUT:-60}" "$@" -- ${targets[@]+"${targets[@]}"}; }

flags=(--report "$reports/report.json" --html "$reports/dashboard.html" --junit "$reports/junit.xml")
flags+=(--sarif "$reports/quorate.sarif" --markdown "$reports/summary.md")
if [ "${GITHUB_ACTIONS:-}" = true ]; then flags+=(--annotations); fi
if [ "${QUORATE_STRICT:-}" = true ]; then flags+=(--strict); fi

if [ -n "${QUORATE_BASE:-}" ]; then
  git cat-file -e "$QUORATE_BASE^{commit}" 2>/dev/null || git fetch --quiet --depth=1 -- origin "$QUORATE_BASE"
  base=$(mktemp -d)
  trap 'rm -rf "$base"; git worktree prune' EXIT
  git worktree add --quiet --detach -- "$base" "$QUORATE_BASE"
  project="$base/$(git rev-parse --show-prefix)"
  mkdir -p "$project"
  rm -f "$reports/baseline.json"
  # The base may fail too. What counts is its report, and without one the check below is an error.
  (cd "$project" && verify --no-diagnosis --report "$reports/baseline.json" >/dev/null 2>&1) || true
  flags+=(--baseline "$reports/baseline.json")
  if [ "${QUORATE_FAIL_ON_CLAIM_CHANGE:-true}" = true ]; then flags+=(--fail-on-claim-change); fi
fi

status=0
verify "${flags[@]}" || status=$?
if [ -n "${GITHUB_STEP_SUMMARY:-}" ]; then cat "$reports/summary.md" >>"$GITHUB_STEP_SUMMARY"; fi
exit "$status"
