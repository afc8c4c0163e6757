#!/usr/bin/env bash
# Opt-in: fuzzes the readers of logs, scenarios and flags for SECONDS (default 120).
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
# shellcheck source=scripts/packages.sh
source scripts/packages.sh
install_packages "${TEST_TOOLS[@]}" "${CLANG_TOOLS[@]}"
./run --version

configure build-fuzz '.*' -S . -DAOI_GAME_TESTS=ON -DCMAKE_BUILD_TYPE=None \
    -DCMAKE_CXX_COMPILER=clang++ \
    -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all"
cmake --build build-fuzz --parallel "$(nproc)" --target input-fuzzer
cmake --build build-fuzz --target trace-maker

cd build-fuzz
mkdir -p corpus
../build/aoi-game --nodes=2 --frames=1 --frameSlots=9 --trace=deliveries,pcap --report=false --out=seeds >/dev/null
cp seeds/deliveries.* ../examples/scenarios/*.csv corpus
gzip -c seeds/deliveries.csv >corpus/gzip
iconv -t UTF-16 seeds/deliveries.csv >corpus/utf-16
printf 'Title\r\n# note\r\n"Source";gen;rx\r\n"a""b";0,5;1,250\r\nb;NA;2\r\n' >corpus/spreadsheet
printf 'src gen rx\n1 2014-11-10T13:53:41.69+01:00 2014-11-10T12:53:42Z\n1 +1e+09ns 2s\n' >corpus/times
printf '{"source":7,"t":{"x":[1]},"generated":1.5,"received":2}\n' >corpus/json
printf '1ms:9ms:2ms,3s' >corpus/range
printf '{"log":[{"src":1,"tx":[{"x":1}],"gen":1,"rx":2},{"src":1,"gen":2,"rx":3}]}' >corpus/array
printf '1 out a 7\n2 in a 7\n10:00:01.5 out b 1\n' >corpus/join
printf 'version 3\nvector 1 a delay:vector ETV\nattr unit s\n1 1 2 0.5\n1 2 3 0.5\n' >corpus/vectors
for study in p2p:tcp:4 p2p:plain:4 llc:client:4 csma:onoff:6 wifi-n:client:4 radiotap:aoi:4 lr-wpan:aoi:6; do
    IFS=: read -r link app ip <<<"$study"
    (cd seeds && ../test/trace-maker --link="$link" --app="$app" --ip="$ip" --bytes=130)
    editcap -r seeds/server.pcap "corpus/$study.pcap" 1-3 30-36
    grep -m 4 UdpHeader seeds/all.tr >"corpus/$study.tr" || true
done
exec test/input-fuzzer -max_total_time="${1:-120}" -max_len=4096 -timeout=60 -print_final_stats=1 corpus
