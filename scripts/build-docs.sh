#!/usr/bin/env bash
# Builds the class reference and the model page into build-docs/. Any warning is an error.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=scripts/packages.sh
source "$root/scripts/packages.sh"
install_packages "${DOC_TOOLS[@]}"

export AOI_GAME_DOCS=$root/build-docs
rm -rf "$AOI_GAME_DOCS"
cd "$root/contrib/aoi-game/doc"
doxygen Doxyfile
/usr/bin/python3 -B -m sphinx -q -n -W --keep-going . "$AOI_GAME_DOCS/model"

cd "$AOI_GAME_DOCS/xml"
list_classes() { grep -hoP '>ns3::\KAoi\w+(?=</innerclass>)' "$@" | sort -u; }
ungrouped=$(comm -23 <(list_classes namespacens3.xml) <(list_classes group__*.xml))
if [[ -n $ungrouped ]]; then
    echo "These classes need an @ingroup: $ungrouped" >&2
    exit 1
fi
echo "See build-docs/api/modules.html and build-docs/model/aoi-game.html"
