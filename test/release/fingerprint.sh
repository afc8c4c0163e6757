#!/usr/bin/env bash
# Usage: fingerprint.sh PROGRAM MAC. Prints a digest of the MAC's results in three settings.
# Columns that release 0.1.0 lacks are left out, so that a new one changes nothing.
set -euo pipefail
program=("${@:1:$#-1}")
mac=${!#}
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
printf '%s\n' name,count,join_frame,leave_frame a,4,, b,9,3,8 b,9,8,10 c,2,5, >"$work/churn.csv"

for setting in "--nodes=7 --frames=20 --warmupFrames=0" \
    "--nodes=70 --frames=6 --frameSlots=2500 --warmupFrames=2 --RngSeed=9" \
    "--scenario=$work/churn.csv --frames=12 --frameSlots=300 --loss=0.1 --cost=2 --RngRun=4"; do
    # shellcheck disable=SC2086 # a setting is several flags
    "${program[@]}" --mac="$mac" $setting --trace=frames,deliveries --report=false \
        --out="$work/out" >/dev/null
    cut -d, -f1-11 "$work/out/frames.csv"
    cut -d, -f1-3 "$work/out/deliveries.csv"
    cut -d, -f1-20 "$work/out/nodes.csv"
done | sha256sum | cut -c1-16
