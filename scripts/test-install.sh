#!/usr/bin/env bash
# Installs nqc from the packaged crate and from a git URL of the last commit, each with and without
# default features, and has each copy do its main job outside the checkout. With the argument
# `quick` it does two of the four.
set -euo pipefail
cd "$(dirname "$0")/.."
repository=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cargo package --quiet --locked --no-verify --allow-dirty --target-dir "$work/package"
tar -xzf "$work"/package/package/queens-completion-*.crate -C "$work"
cd "$work"
# The README shows it.
test -s queens-completion-*/docs/images/cover.png

check() {
  local has_highs=$1 nqc=$work/root/bin/nqc status=0
  shift
  echo "install: $*"
  # Sharing the checkout's target folder spares building HiGHS again.
  cargo install --quiet --locked --force --root "$work/root" --target-dir "$repository/target" "$@"
  "$nqc" solve -n 8 --queens "b4 d5" --quiet | grep '^completable'
  "$nqc" construct best -n 1001 | "$nqc" cover - --method scaling --evidence proof.json | grep '^not-completable'
  "$nqc" verify proof.json
  "$nqc" render proof.json -o proof.png
  "$nqc" construct central -n 31 -m 7 | "$nqc" cover - --method highs --quiet || status=$?
  [ "$status" = "$([ "$has_highs" = yes ] && echo 0 || echo 3)" ]
}

check no --path queens-completion-* --no-default-features
check yes --git "file://$repository" queens-completion
if [ "${1:-}" != quick ]; then
  check yes --path queens-completion-*
  check no --git "file://$repository" queens-completion --no-default-features
fi
