# The one list of the library's files, for the stand-alone build and for ns-3 source trees.
# A name without an ending stands for its .h and its .cc, whichever exist.

set(AOI_GAME_VERSION 0.4.0)
get_filename_component(AOI_GAME_MODULE_DIR ${CMAKE_CURRENT_LIST_DIR} DIRECTORY)

function(aoi_game_find_files result ending)
  set(files)
  foreach(stem ${ARGN})
    if(EXISTS ${AOI_GAME_MODULE_DIR}/${stem}.${ending})
      # ns-3 wants paths from the current folder.
      file(RELATIVE_PATH file ${CMAKE_CURRENT_SOURCE_DIR} ${AOI_GAME_MODULE_DIR}/${stem}.${ending})
      list(APPEND files ${file})
    elseif(NOT EXISTS ${AOI_GAME_MODULE_DIR}/${stem}.h AND NOT EXISTS ${AOI_GAME_MODULE_DIR}/${stem}.cc)
      message(FATAL_ERROR "aoi-game: sources.cmake lists ${stem}, which has no .h or .cc")
    endif()
  endforeach()
  set(${result} ${files} PARENT_SCOPE)
endfunction()

set(library_stems
  helper/aoi-app-helper
  helper/aoi-flow-helper
  helper/aoi-helper
  helper/aoi-medium-helper
  helper/aoi-results-helper
  helper/aoi-route
  helper/aoi-trace-helper
  helper/results/aoi-channel-probe
  helper/results/aoi-file-lock
  helper/results/aoi-manifest
  helper/results/aoi-flow-files
  helper/results/aoi-lifeline
  helper/results/aoi-measurement
  helper/results/aoi-monitor-probe
  helper/results/aoi-population
  helper/results/aoi-probe
  helper/results/aoi-record
  helper/results/aoi-recorder
  helper/results/aoi-result
  helper/results/aoi-result-folder
  helper/results/aoi-result-list
  helper/results/aoi-results
  helper/results/aoi-summary
  helper/results/aoi-theory
  helper/results/aoi-timeline
  helper/results/aoi-weighted-age
  model/age/aoi-addressing
  model/age/aoi-age-course
  model/age/aoi-age-curve
  model/age/aoi-age-histogram
  model/age/aoi-age-statistics
  model/age/aoi-age-table
  model/age/aoi-age-tracker
  model/age/aoi-monitor
  model/age/aoi-sample-header
  model/age/aoi-source
  model/base/aoi-automatic
  model/base/aoi-compat
  model/base/aoi-hooks
  model/base/aoi-math
  model/base/aoi-scaled-sum
  model/base/aoi-warning
  model/engine/aoi-arrivals
  model/engine/aoi-auction
  model/engine/aoi-calendar
  model/engine/aoi-coin-kernel
  model/engine/aoi-dense-plans
  model/engine/aoi-frame-ledger
  model/engine/aoi-link-settings
  model/engine/aoi-listeners
  model/engine/aoi-node-engine
  model/engine/aoi-node-engine-requests
  model/engine/aoi-node-roster
  model/engine/aoi-node-set
  model/engine/aoi-node-state
  model/mac/aoi-penalty
  model/mac/aoi-plan
  model/engine/aoi-plan-runner
  model/engine/aoi-random
  model/engine/aoi-sample-queue
  model/engine/aoi-shared-plans
  model/engine/aoi-strategy
  model/flow/aoi-distance-table
  model/flow/aoi-flow
  model/flow/aoi-flow-monitor
  model/flow/aoi-flow-probe
  model/flow/aoi-flow-sender
  model/flow/aoi-sample-tag
  model/flow/aoi-trace-probe
  model/flow/aoi-track
  model/flow/ip/aoi-datagram-log
  model/flow/ip/aoi-flow-stamp
  model/flow/ip/aoi-ip-directory
  model/flow/ip/aoi-ip-streams
  model/flow/ip/aoi-other-traffic
  model/flow/ip/aoi-socket-reader
  model/flow/ip/aoi-socket-tap
  model/flow/ip/aoi-tcp-probe
  model/flow/ip/aoi-transport-tap
  model/flow/ip/aoi-udp-listeners
  model/flow/ip/aoi-udp-probe
  model/game/aoi-closed-form
  model/game/aoi-closed-forms
  model/game/aoi-equilibrium
  model/game/aoi-game-theory
  model/game/aoi-optimum
  model/game/aoi-player
  model/game/aoi-real-game
  model/game/aoi-root
  model/game/aoi-tuning
  model/medium/aoi-alarm
  model/mac/aoi-channel
  model/medium/aoi-channel-models
  model/medium/aoi-channel-slots
  model/medium/aoi-datagram
  model/medium/aoi-event-hook
  model/mac/aoi-medium
  model/mac/aoi-monitor-rule
  model/mac/aoi-net-device
  model/mac/aoi-net-device-link
  model/mac/aoi-net-device-traffic
  model/mac/aoi-net-device-type
  model/base/aoi-own-object
  model/medium/aoi-packet-queue
  model/mac/aoi-policy
  model/mac/aoi-policy-names
  model/mac/aoi-policy-strategy
  model/base/aoi-random-key
  model/mac/aoi-reception-model
  model/medium/aoi-short-way
  model/base/aoi-slot-clock
  model/medium/aoi-switchboard
  model/medium/aoi-transmission
  model/medium/aoi-watchers
  model/network/aoi-coordinator
  model/network/aoi-ledger
  model/network/aoi-link
  model/network/aoi-reach
  model/network/aoi-truth
  model/policy/aoi-adaptive-aloha-policy
  model/policy/aoi-age-thinning-policy
  model/policy/aoi-aloha-policy
  model/policy/aoi-aloha-qt-policy
  model/policy/aoi-aloha-qtf-policy
  model/policy/aoi-backoff-aloha-policy
  model/policy/aoi-best-responder-policy
  model/policy/aoi-guarded-cycle
  model/policy/aoi-guarded-turns-policy
  model/policy/aoi-learner-policy
  model/policy/aoi-max-weight-policy
  model/policy/aoi-opportunist-policy
  model/policy/aoi-own-outcome-learner
  model/policy/aoi-retry-jammer-policy
  model/policy/aoi-round-robin-learner-policy
  model/policy/aoi-schedule-weights
  model/policy/aoi-slot-keeper-policy
  model/policy/aoi-tdma-policy
  model/policy/aoi-threshold-aloha-policy
  model/policy/aoi-ticket-rule
  model/policy/aoi-tickets-policy
  model/policy/aoi-tuned-learner-policy
  model/policy/aoi-turn-cycle
  model/policy/aoi-turn-taker-policy
  model/policy/aoi-whittle-policy
  model/radio/aoi-radio-meter
  model/radio/aoi-radio-slot
  model/reception/aoi-capture-model
  model/reception/aoi-capture-model-space
  model/reception/aoi-cell-grid
  model/reception/aoi-link-judge
  model/reception/aoi-mini-slot-model
  model/reception/aoi-multi-packet-model
  model/reception/aoi-space
  model/reception/aoi-terrain
)

# These are built only where ns-3 has the modules lr-wpan and spectrum.
set(radio_stems
  helper/aoi-radio-helper
  model/radio/lr-wpan/aoi-radio-frame
  model/radio/lr-wpan/aoi-radio-net-device
  model/radio/lr-wpan/aoi-radio-network
  model/radio/lr-wpan/aoi-radio-network-packets
  model/radio/lr-wpan/aoi-radio-network-slots
  model/radio/lr-wpan/aoi-radio-node
  model/radio/lr-wpan/aoi-transceiver
)

# Sets AOI_GAME_HEADERS, AOI_GAME_SOURCES and AOI_GAME_RADIO_NEEDS, by the list AOI_GAME_NS3_MODULES.
macro(aoi_game_list_sources)
  if(lr-wpan IN_LIST AOI_GAME_NS3_MODULES AND spectrum IN_LIST AOI_GAME_NS3_MODULES)
    list(APPEND library_stems ${radio_stems})
    set(AOI_GAME_RADIO_NEEDS ${liblr-wpan} ${libspectrum})
  else()
    message(STATUS "aoi-game: skipping the radio, which needs ns-3's lr-wpan and spectrum modules")
  endif()
  aoi_game_find_files(AOI_GAME_HEADERS h ${library_stems})
  aoi_game_find_files(AOI_GAME_SOURCES cc ${library_stems})
endmacro()

# Fusing a multiply and an add changes the last bit, and only some CPUs can.
set(AOI_GAME_EXACT_FLAGS -ffp-contract=off)
