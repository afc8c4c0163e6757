#!/usr/bin/env bash
# Usage: in-debian13.sh COMMAND... Runs a command of the checkout, such as ./run test, on a minimal Debian 13.
# It needs root. The system and its builds are kept in build-debian13/.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=scripts/packages.sh
source "$root/scripts/packages.sh"
system=$root/build-debian13/system

if ((EUID != 0 || $# == 0)); then
    echo "usage, as root: $0 COMMAND..." >&2
    exit 2
fi
if [[ ! -e $system/.complete ]]; then
    install_packages debootstrap
    apt-get update -qq || echo "Going on with the package lists at hand." >&2
    # shellcheck disable=SC2016 # apt expands it
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
    rm -rf "$system"
    mkdir -p "$system"
    debootstrap --variant=minbase trixie "$system" "${mirror:?apt has no source of Debian itself}" >"$system.log" ||
        { tail "$system.log" >&2; exit 1; }
    echo force-unsafe-io >"$system/etc/dpkg/dpkg.cfg.d/fast"
    touch "$system/.complete"
fi
cp --dereference /etc/resolv.conf /etc/hosts "$system/etc"
apt-config dump Acquire::http Acquire::https >"$system/etc/apt/apt.conf.d/proxies"
mkdir -p "$system/checkout" "$root"/{,build-debian13/}{build,build-clang}

# The mounts are in a namespace of their own, so they end with the command, however it ends.
# shellcheck disable=SC2016 # the inner shell expands these
exec unshare --mount bash -ec '
    root=$0 system=$0/build-debian13/system
    mount --bind "$system" "$system"
    mount -t proc proc "$system/proc"
    mount --rbind /dev "$system/dev"
    mount --bind "$root" "$system/checkout"
    for folder in build build-clang; do
        mount --bind "$root/build-debian13/$folder" "$system/checkout/$folder"
    done
    exec chroot "$system" env -i -C /checkout HOME=/root PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 \
        ${http_proxy:+http_proxy="$http_proxy"} "$@"' "$root" "$@"
