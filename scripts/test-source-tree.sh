#!/usr/bin/env bash
# Opt-in: builds the last commit inside Debian's ns3 source package, first as a clone and then as
# the module folder alone. It takes up to half an hour.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=scripts/packages.sh
source "$root/scripts/packages.sh"
install_packages dpkg-dev git python3 ninja-build
"$root/run" --version # for the libraries

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
cd "$work"

# A private list of source packages, from the archives that the system already uses.
mkdir -p apt/sources apt/lists/partial
# shellcheck disable=SC2016 # apt expands these
apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Origin: Debian' | sort -u >apt/sources/ns3.list
private=(-qq -o Dir::Etc::sourcelist=/dev/null -o Dir::Etc::sourceparts="$work/apt/sources"
    -o Dir::State::lists="$work/apt/lists" -o Dir::Cache="$work/apt")
apt-get "${private[@]}" update
apt-get "${private[@]}" source ns3 >/dev/null
cd ns3-*/ns-3.*/
git clone --quiet "$root" contrib/aoi-game

# ns-3 will not run as root.
as_user() { "$@"; }
if ((EUID == 0)); then
    chown -R nobody "$work"
    as_user() { runuser -u nobody -- env HOME="$work" PATH=/usr/bin:/bin "$@"; }
fi
configure() {
    as_user ./ns3 configure -G Ninja --build-profile=debug --enable-examples --enable-tests \
        --enable-modules=aoi-game --filter-module-examples-and-tests=aoi-game
}
check_module() {
    configure | grep aoi-game
    as_user ./ns3 build --jobs "$(nproc)" >"$work/build.log" || { tail -n 40 "$work/build.log"; exit 1; }
    as_user ./test.py --no-build -s aoi-game
    as_user ./ns3 run --no-build "aoi-game-cli --nodes=3 --frames=20" | grep "^Report"
}

echo "== as a clone"
check_module
for example in aoi-static aoi-join-leave aoi-custom-policy; do
    as_user ./ns3 run --no-build "$example" | tail -n 1
done

echo "== under a wrong name"
mv contrib/aoi-game "$work/clone"
as_user cp -r "$work/clone/contrib/aoi-game" contrib/aoi
message=$(as_user ./ns3 configure --enable-modules=aoi 2>&1 || true)
grep "rename contrib/aoi" <<<"$message"

echo "== as the module folder alone"
mv contrib/aoi contrib/aoi-game
rm -r build/include/ns3/aoi-* # ns-3 keeps its pointers to headers that have moved
check_module
echo "All passed."
