#!/usr/bin/env bash
# Builds with Clang's strict warnings, the sanitizers and ns-3's asserts, and runs the tests. Arguments go to ctest.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
# shellcheck source=scripts/packages.sh
source scripts/packages.sh
install_packages "${BUILD_TOOLS[@]}" "${CLANG_TOOLS[@]}" "${PROGRAM_TOOLS[@]}" "${TEST_TOOLS[@]}"

flags=(-O1 -Wall -Wextra -Wpedantic -Werror "-fsanitize=address,undefined" -fno-sanitize-recover=all
    -D_GLIBCXX_ASSERTIONS -DNS3_ASSERT_ENABLE -DNS3_LOG_ENABLE)
configure build-clang '.*' -S . -DAOI_GAME_TESTS=ON -DPython_EXECUTABLE="$python" -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_CXX_FLAGS="${flags[*]}"
cmake --build build-clang --parallel "$(nproc)" --target all benchmark

# These spend their minutes on statistics or on waiting, in code that shorter tests reach.
long='^Browser|AuthorsRamp|^Networks.(AlohaMeets|NearAndFar)|^Sizes/.*/(363|1000)$|ALongRun|^Docs.CommandsRun|^Sem\.'
long+='|^SelfishNodes.(Deviate[MF]|Guards|TwoCheats)|^PublishedStudies.(Incorrect|Mista)|FingerprintWithAndWithout|^Installing\.'
long+='|^Examples.AdaptiveSourcesComeClose'
# It links a program against the sanitized library, and so needs that library's flags.
links='^Script.SourceIsBuiltOnce'
export LSAN_OPTIONS=suppressions=$PWD/test/support/leaks.supp:print_suppressions=0
ctest --test-dir build-clang --exclude-regex "$long|$links" --parallel "$(nproc)" --output-on-failure --no-tests=error "$@"
CXXFLAGS=-fsanitize=address,undefined ctest --test-dir build-clang --tests-regex "$links" --output-on-failure --no-tests=error
