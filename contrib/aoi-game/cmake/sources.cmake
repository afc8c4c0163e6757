# The library's files, for the stand-alone build and for ns-3 source trees.

set(AOI_GAME_VERSION 0.4.0)
get_filename_component(AOI_GAME_MODULE_DIR ${CMAKE_CURRENT_LIST_DIR} DIRECTORY)

# The headers that scripts and policies include, as patterns. Only these are installed, and they include no others of ours.
set(public_headers
  "helper/aoi-(app|flow|fresh-queue|medium|radio|results|trace)-helper" "helper/aoi-(helper|monitor-probe)"
  "model/age/aoi-(age-curve|age-histogram|age-statistics|monitor|sample-header|source)"
  "model/base/aoi-(compat|math)"
  "model/flow/aoi-(flow|flow-monitor|sample-tag|trace-probe)"
  "model/fresh/aoi-fresh-queue-disc"
  "model/game/aoi-(closed-form|equilibrium|game-theory|player)"
  "model/mac/aoi-.*"
  "model/policy/aoi-(.*-policy|own-outcome-learner|schedule-weights|ticket-rule)"
  "model/radio/aoi-radio-meter" "model/radio/lr-wpan/aoi-radio-(net-device|network)"
  "model/reception/aoi-.*-model")
list(JOIN public_headers "|" public_headers)

# Makes each header reachable as ns3/NAME under a folder.
function(aoi_game_gather_headers folder)
  file(GLOB stale ${folder}/ns3/*)
  foreach(header ${ARGN})
    get_filename_component(name ${header} NAME)
    list(REMOVE_ITEM stale ${folder}/ns3/${name})
    file(GENERATE OUTPUT ${folder}/ns3/${name} CONTENT "#include \"${CMAKE_CURRENT_SOURCE_DIR}/${header}\"\n")
  endforeach()
  list(FILTER stale EXCLUDE REGEX -module.h$)
  if(stale)
    file(REMOVE ${stale})
  endif()
endfunction()

# Sets AOI_GAME_HEADERS, AOI_GAME_SOURCES and AOI_GAME_RADIO_NEEDS, by the list AOI_GAME_NS3_MODULES. The other headers
# are gathered under AOI_GAME_PRIVATE_DIR.
macro(aoi_game_list_sources)
  # ns-3 wants paths from the current folder.
  file(GLOB_RECURSE files RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS
    ${AOI_GAME_MODULE_DIR}/model/aoi-* ${AOI_GAME_MODULE_DIR}/helper/aoi-*)
  if(lr-wpan IN_LIST AOI_GAME_NS3_MODULES AND spectrum IN_LIST AOI_GAME_NS3_MODULES)
    set(AOI_GAME_RADIO_NEEDS ${liblr-wpan} ${libspectrum})
  else()
    message(STATUS "aoi-game: skipping the radio, which needs ns-3's lr-wpan and spectrum modules")
    list(FILTER files EXCLUDE REGEX "/lr-wpan/|/aoi-radio-helper")
  endif()
  set(AOI_GAME_SOURCES ${files})
  set(AOI_GAME_HEADERS ${files})
  list(FILTER AOI_GAME_SOURCES INCLUDE REGEX "\\.cc$")
  list(FILTER AOI_GAME_HEADERS INCLUDE REGEX "(${public_headers})\\.h$")
  list(FILTER files INCLUDE REGEX "\\.h$")
  list(REMOVE_ITEM files ${AOI_GAME_HEADERS})
  set(AOI_GAME_PRIVATE_DIR ${CMAKE_CURRENT_BINARY_DIR}/private)
  aoi_game_gather_headers(${AOI_GAME_PRIVATE_DIR} ${files})
endmacro()

# Fusing a multiply and an add changes the last bit, and only some CPUs can.
set(AOI_GAME_EXACT_FLAGS -ffp-contract=off)
