# shellcheck shell=bash disable=SC2034
# What the project needs beside libraries, and a way to install it on Debian.
# contrib/aoi-game/cmake/needs.cmake lists the libraries, since CMake is the judge of whether one is there.

# A need is a Debian package. After it may come the commands, or the Python module, that make the package unnecessary.
BUILD_TOOLS=("g++:command:${CXX:-c++,g++,clang++}" cmake:command:cmake "ninja-build:command:ninja,make")
PROGRAM_TOOLS=(gnuplot-nox:command:gnuplot python3-openpyxl:module:openpyxl)
PYTHON_TOOLS=(python3-numpy:module:numpy)
TEST_TOOLS=(tshark:command:tshark libxml2-utils:command:xmllint poppler-utils:command:pdftotext)
BROWSER_TOOLS=("chromium:command:chromium,chromium-browser,google-chrome" chromium-driver:command:chromedriver
    python3-selenium:module:selenium)
NOTEBOOK_TOOLS=(python3-pandas:module:pandas python3-matplotlib:module:matplotlib)
CLANG_TOOLS=(clang libclang-rt-dev)
# clang-tidy 22 skips system headers, and so takes little more than half the time of Debian's default.
LINT_TOOLS=(clang-format-22 clang-tidy-22 shellcheck mypy flake8 eslint codespell git:command:git)
DOC_TOOLS=(doxygen python3-sphinx)

DEBIAN_PYTHON=/usr/bin/python3
python=${PYTHON:-$([[ -x $DEBIAN_PYTHON ]] && echo "$DEBIAN_PYTHON" || command -v python3 || echo "$DEBIAN_PYTHON")}

has_need() {
    local package kind names name commands
    IFS=: read -r package kind names <<<"$1"
    case $kind in
    command)
        IFS=, read -ra commands <<<"$names"
        for name in "${commands[@]}"; do
            command -v "${name%% *}" >/dev/null && return
        done
        return 1
        ;;
    module) "$python" -c 'import importlib.util, sys; sys.exit(not importlib.util.find_spec(sys.argv[1]))' "$names" 2>/dev/null ;;
    *) [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ;;
    esac
}

# Sets as_root to the words that make a command root's. Fails off Debian, and for a user who may not use sudo.
can_install() {
    as_root=()
    command -v apt-get >/dev/null || return
    ((EUID == 0)) && return
    as_root=(sudo)
    command -v sudo >/dev/null && { [[ " $(id -nG) " =~ \ (sudo|admin|wheel)\  ]] || sudo -n true 2>/dev/null; }
}

# Ubuntu 22.04 has ns-3.35, which would be a large download in vain.
refuse_old_ns3() {
    local version
    version=$(LC_ALL=C apt-cache policy libns3-dev | sed -n 's/^ *Candidate: \(3[.0-9]*\).*/\1/p')
    if [[ $version ]] && dpkg --compare-versions "$version" lt 3.37; then
        echo "aoi-game needs ns-3.37 or later, and this system offers ns-$version. Download a newer ns-3 from" \
            'nsnam.org and build aoi-game inside it: see "In an ns-3 source tree" in doc/installing.md.' >&2
        exit 1
    fi
}

# Installs the needs that are missing, as far as it may. It never removes a package.
try_to_install() {
    local need packages=() as_root
    for need in "$@"; do
        # Debian's modules serve only its own Python.
        if ! has_need "$need" && [[ $need != *:module:* || $python == "$DEBIAN_PYTHON" ]]; then
            packages+=("${need%%:*}")
        fi
    done
    if ((${#packages[@]} == 0)) || ! can_install; then
        return 0
    fi
    echo "Installing ${packages[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 || echo "Going on with the package lists at hand." >&2
    if [[ " ${packages[*]} " == *" libns3-dev "* ]]; then
        refuse_old_ns3
    fi
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends --no-remove "${packages[@]}" >&2 || true
}

# The same, but it fails and names what is still missing.
install_packages() {
    try_to_install "$@"
    local need package kind names status=0
    for need in "$@"; do
        has_need "$need" && continue
        IFS=: read -r package kind names <<<"$need"
        case $kind in
        command) echo "Missing: the command ${names//,/ or } (Debian: $package)" ;;
        module) echo "Missing: the module $names for $python (Debian: $package); PYTHON may name another Python" ;;
        *) echo "Missing: the Debian package $package" ;;
        esac >&2
        status=1
    done
    return $status
}

# The Debian packages of the libraries that CMake did not find for this build folder.
list_missing_packages() {
    cut -d'|' -f3 "$1/missing.txt" 2>/dev/null | xargs -r -n1 | sort -u || true
}

# configure FOLDER PARTS [CMAKE ARGUMENTS...] configures a build, and installs the libraries that it lacks.
# PARTS is a pattern for the parts in needs.cmake without which it fails.
configure() {
    local folder=$1 log=$1/configure.log status=0 before packages
    mkdir -p "$folder"
    before=$(cat "$folder/missing.txt" 2>/dev/null || true)
    rm -f "$folder/missing.txt"
    if [[ ! -f $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then
        set -- "$@" -G Ninja
    fi
    cmake -B "$folder" "${@:3}" >"$log" 2>&1 || status=$?
    mapfile -t packages < <(list_missing_packages "$folder")
    if ((${#packages[@]} > 0)) && can_install; then
        try_to_install "${packages[@]}"
        status=0
        cmake -B "$folder" "${@:3}" >"$log" 2>&1 || status=$?
    fi
    local lacks_needed=no
    grep -qsE "^($2)\|" "$folder/missing.txt" && lacks_needed=yes
    if ((status != 0)) && ! grep -qF "aoi-game cannot be built without" "$log"; then
        cat "$log" >&2
    fi
    if [[ -s $folder/missing.txt && ($status != 0 || $lacks_needed == yes || $(<"$folder/missing.txt") != "$before") ]]; then
        awk -F'|' '{ print "Missing: " $2 ($3 ? " (Debian: " $3 ")" : "") ", for the part " $1 }' "$folder/missing.txt" >&2
        echo "Install what is missing, or add its prefix to CMAKE_PREFIX_PATH, and run this again." \
            "doc/installing.md says more." >&2
    fi
    [[ $status == 0 && $lacks_needed == no ]]
}
