#!/usr/bin/env bash
# Opt-in: builds the program for 64-bit ARM against Debian's ns-3, and checks under qemu that every
# slotted MAC has the fingerprint that it has here. It takes about ten minutes on two cores.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=scripts/packages.sh
source "$root/scripts/packages.sh"
install_packages cmake ninja-build g++-aarch64-linux-gnu qemu-user

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
cd "$work"

# ARM's packages are unpacked into a folder, through a private apt that thinks nothing is installed.
mkdir -p apt/lists/partial apt/archives/partial system
touch apt/status
private=(-qq -o APT::Architecture=arm64 -o APT::Architectures::=arm64 -o Dir::State::status="$work/apt/status"
    -o Dir::State::lists="$work/apt/lists" -o Dir::Cache="$work/apt")
mapfile -t libraries < <(grep -hE '^(aoi_game_need_|set\(debian_packages)' "$root"/contrib/aoi-game/cmake/{needs,find-ns3}.cmake |
    grep -oP '[\w-]+-dev\b')
libraries+=(libstdc++-12-dev ns3)
apt-get "${private[@]}" update
apt-get "${private[@]}" install --download-only --no-install-recommends -y "${libraries[@]}"
for package in apt/archives/*.deb; do
    dpkg-deb --extract "$package" system
done
# Absolute paths in links and in ns-3's CMake package must stay inside that folder.
find system -type l -lname '/*' -exec sh -c 'ln -sfn "$0$(readlink "$1")" "$1"' "$work/system" {} \;
sed -i -E "s#([\";])/usr/#\1$work/system/usr/#g" system/usr/lib/aarch64-linux-gnu/cmake/ns3/*.cmake

cmake -S "$root" -B build -G Ninja --log-level=WARNING -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
    -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -DCMAKE_SYSROOT="$work/system" -DCMAKE_FIND_ROOT_PATH_MODE_PROGRAM=NEVER \
    -DCMAKE_FIND_ROOT_PATH_MODE_{PACKAGE,LIBRARY,INCLUDE}=ONLY -DCMAKE_CXX_FLAGS=-Wno-psabi
cmake --build build --parallel "$(nproc)" --target aoi-game-program >build.log || { tail -n 40 build.log; exit 1; }

{
    echo mac,fingerprint
    tail -n +2 "$root/test/release/fingerprints.csv" | while IFS=, read -r mac _; do
        echo "$mac,$("$root/test/release/fingerprint.sh" qemu-aarch64 -L "$work/system" build/aoi-game "$mac")"
    done
} | tee fingerprints.csv
diff "$root/test/release/fingerprints.csv" fingerprints.csv
echo "ARM gives the same fingerprints."
