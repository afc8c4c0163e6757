#!/usr/bin/env bash
# Opt-in: makes the sdist of the last commit, builds a wheel from that alone, and runs an example and a script with it.
# $PYTHON must have pip, setuptools, wheel and numpy.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
python=${PYTHON:-/usr/bin/python3}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git clone --quiet "$root" "$work/source"
(cd "$work/source" && "$python" -W error::UserWarning -c 'from setuptools import build_meta; build_meta.build_sdist("..")' >/dev/null)
cd "$work"
rm -rf source
"$python" -m pip wheel --quiet --no-build-isolation --no-deps ./*.tar.gz
"$python" -m pip install --quiet --no-deps --target=site ./*.whl
export PYTHONPATH=$work/site XDG_CACHE_HOME=$work
"$python" site/aoi_game/share/aoi-game/python/slot_learner.py | grep learned
"$python" -c 'import aoi_game, sys; print(aoi_game.run(script=sys.argv[1])["slots"])' "$root/examples/aoi-static.cc" | grep -Fx 200000
echo "All passed."
