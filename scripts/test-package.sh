#!/usr/bin/env bash
# Tests one way of installing: the main job and a user's script must run outside the checkout.
#   prefix  cmake --install into a temporary folder
#   deb     installs the .deb and removes it again; needs root
#   fetch   FetchContent from this repository's last commit; builds everything again
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=scripts/packages.sh
source "$root/scripts/packages.sh"
"$root/run" --version
"$root/run" python -c pass

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp -r "$root/test/package" project
cp "$root/examples/aoi-join-leave.cc" project/my-study.cc
cp "$root/examples/resting-policy.cc" project/my-policy.cc

case ${1:-} in
prefix)
    cmake --install "$root/build" --prefix "$work/prefix" >/dev/null
    options=(-DCMAKE_PREFIX_PATH="$work/prefix")
    scenarios=$work/prefix/share/aoi-game/scenarios
    export PYTHONPATH=$work/prefix/lib/python3/dist-packages
    ;;
deb)
    if dpkg-query -s aoi-game &>/dev/null; then
        echo "aoi-game is installed already, and this test would remove it." >&2
        exit 1
    fi
    install_packages dpkg-dev file
    cpack --config "$root/build/CPackConfig.cmake" -B "$work"
    dpkg-deb --field aoi-game_*.deb Depends
    trap 'dpkg --purge aoi-game; rm -rf "$work"' EXIT
    dpkg --install aoi-game_*.deb
    options=()
    scenarios=/usr/share/aoi-game/scenarios
    ;;
fetch)
    install_packages git
    options=(-DGIT_URL="file://$root" -DGIT_TAG="$(git -C "$root" rev-parse HEAD)")
    scenarios=$work/build/_deps/aoi-game-src/examples/scenarios
    ;;
*)
    echo "usage: $0 prefix|deb|fetch" >&2
    exit 2
    ;;
esac

configure build library -S project "${options[@]}"
cmake --build build --parallel "$(nproc)" >build.log || { cat build.log; exit 1; }
program=$(<build/program-path)
if ldd "$program" build/my-study | grep -F "$root/"; then
    echo "The installed files still use the checkout." >&2
    exit 1
fi
"$root/run" --scenario="$root/examples/scenarios/join-leave.csv" --out=expected >/dev/null
"$program" --scenario="$scenarios/join-leave.csv"
cmp results/frames.csv expected/frames.csv
grep -q "<svg" results/report.html
age=$(grep -m 1 -oP '"mean_age_s": *\K[0-9.]+' expected/summary.json)
build/my-study | grep -Fx "$(LC_ALL=C printf 'mean age %g s' "$age")"
export XDG_CACHE_HOME=$work
"$program" run --script=project/my-study.cc --out=from-script --json 2>&1 >from-script.json | grep -Fx "$(build/my-study | tail -n 1)"
grep -q "\"mean_age_s\":$age" from-script.json
"$root/run" script project/by-name.cc project/my-policy.cc --types=ns3::UanChannel,ns3::RestingPolicy 2>&1 | grep -Fx 'found 2'
for policy in project/my-policy.cc build/my-policy.so; do
    "$program" --load="$policy" --mac=resting --report=false --out="${policy%/*}-results" >/dev/null
done
cmp project-results/frames.csv build-results/frames.csv
if [[ $1 != fetch ]]; then
    /usr/bin/python3 "$scenarios/../python/paper_learner.py" | grep -F "'node-3': 0.36"
    /usr/bin/python3 -c 'import aoi_game; print(aoi_game.run(mac="tdma", nodes=3)["throughput"])' | grep -Fx 1.0
fi
echo "$1: passed"
