# Builds the module inside an ns-3 source tree, whether the whole repository or only this folder
# stands in contrib/.

get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
if(NOT folder STREQUAL aoi-game)
  message(FATAL_ERROR "ns-3 names a module after its folder: rename contrib/${folder} to contrib/aoi-game.")
endif()

if(NS3_VER MATCHES "^3\\.[0-9]" AND NS3_VER VERSION_LESS 3.37)
  message(FATAL_ERROR "aoi-game needs ns-3.37 or later, and this tree is ns-${NS3_VER}.")
endif()
include(${CMAKE_CURRENT_LIST_DIR}/needs.cmake)
if(AOI_GAME_LIBRARY_MISSING)
  message(WARNING "aoi-game: skipping the module, which needs ${AOI_GAME_LIBRARY_MISSING}")
  return()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/sources.cmake)
set(AOI_GAME_NS3_MODULES ${ns3-all-enabled-modules})
aoi_game_list_sources()
list(APPEND AOI_GAME_NEEDS ${AOI_GAME_RADIO_NEEDS})

get_target_property(json_headers nlohmann_json::nlohmann_json INTERFACE_INCLUDE_DIRECTORIES)
include_directories(SYSTEM ${Boost_INCLUDE_DIRS} ${json_headers})
add_compile_options(-I${AOI_GAME_PRIVATE_DIR}) # ns-3.37 would export an include directory
add_compile_options(${AOI_GAME_EXACT_FLAGS})
add_compile_definitions(AOI_GAME_VERSION="${AOI_GAME_VERSION}")
set_source_files_properties(${AOI_GAME_SOURCES} PROPERTIES COMPILE_DEFINITIONS AOI_IS_BUILT_IN=true)

file(RELATIVE_PATH suite ${CMAKE_CURRENT_SOURCE_DIR} ${AOI_GAME_MODULE_DIR}/test/aoi-game-test-suite.cc)

build_lib(
  LIBNAME aoi-game
  SOURCE_FILES ${AOI_GAME_SOURCES}
  HEADER_FILES ${AOI_GAME_HEADERS}
  LIBRARIES_TO_LINK ${AOI_GAME_NEEDS}
  TEST_SOURCES ${suite}
  IGNORE_PCH)

set(AOI_GAME_LIBRARIES ${libaoi-game} ${AOI_GAME_NEEDS})
include(${CMAKE_CURRENT_LIST_DIR}/tools.cmake)
if(AOI_GAME_PROGRAM_MISSING)
  return()
endif()

# The library's target has the name aoi-game.
build_exec(
  EXECNAME aoi-game-cli
  SOURCE_FILES ${AOI_GAME_CLI_SOURCES}
  LIBRARIES_TO_LINK ${AOI_GAME_CLI_PARTS} ${AOI_GAME_LIBRARIES}
  EXECUTABLE_DIRECTORY_PATH ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/contrib/aoi-game/
  IGNORE_PCH)
