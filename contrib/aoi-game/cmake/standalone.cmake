# Builds the library and the program against an installed ns-3.

include(GNUInstallDirs)
if(NOT CMAKE_BUILD_TYPE AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# Where those without root install things.
list(APPEND CMAKE_SYSTEM_PREFIX_PATH $ENV{HOME}/.local $ENV{CONDA_PREFIX})
include(${CMAKE_CURRENT_LIST_DIR}/needs.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/find-ns3.cmake)
set(missing "${AOI_GAME_LIBRARY_MISSING}")
if(AOI_GAME_PYTHON OR AOI_GAME_TESTS)
  string(APPEND missing "${AOI_GAME_PROGRAM_MISSING}${AOI_GAME_PYTHON_MISSING}")
endif()
if(AOI_GAME_TESTS)
  string(APPEND missing "${AOI_GAME_ANALYZE_MISSING}${AOI_GAME_TESTS_MISSING}")
endif()
if(missing)
  message(FATAL_ERROR "aoi-game cannot be built without ${missing}")
endif()

if(NOT CMAKE_CXX_STANDARD AND NOT CMAKE_CXX_FLAGS MATCHES "-std=")
  set(CMAKE_CXX_STANDARD ${AOI_GAME_CXX_STANDARD})
  set(CMAKE_CXX_EXTENSIONS OFF)
endif()

aoi_game_list_sources()

# ns-3 gathers public headers in one folder, ns3/, and adds one that includes them all.
set(AOI_GAME_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
aoi_game_gather_headers(${AOI_GAME_INCLUDE_DIR} ${AOI_GAME_HEADERS})
set(module_header "// Generated: every public header of aoi-game.\n")
foreach(header ${AOI_GAME_HEADERS})
  get_filename_component(name ${header} NAME)
  string(APPEND module_header "#include \"ns3/${name}\"\n")
endforeach()
file(GENERATE OUTPUT ${AOI_GAME_INCLUDE_DIR}/ns3/aoi-game-module.h CONTENT "${module_header}")

add_library(aoi-game-library SHARED ${AOI_GAME_SOURCES})
add_library(aoi-game::aoi-game ALIAS aoi-game-library)
set_target_properties(aoi-game-library PROPERTIES
  OUTPUT_NAME aoi-game EXPORT_NAME aoi-game
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_compile_features(aoi-game-library PUBLIC cxx_std_${AOI_GAME_CXX_STANDARD})
target_compile_options(aoi-game-library PRIVATE ${AOI_GAME_EXACT_FLAGS})
# An installed ns-3 may have logging compiled out, but its NS_LOG variable still works.
target_compile_definitions(aoi-game-library PRIVATE NS3_LOG_ENABLE AOI_IS_BUILT_IN=true AOI_GAME_VERSION="${AOI_GAME_VERSION}")
target_include_directories(aoi-game-library PUBLIC
  $<BUILD_INTERFACE:${AOI_GAME_INCLUDE_DIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(aoi-game-library PRIVATE ${AOI_GAME_PRIVATE_DIR})
target_link_libraries(aoi-game-library PRIVATE nlohmann_json::nlohmann_json PUBLIC
  ${libcore} ${libnetwork} ${libinternet} ${libtraffic-control} ${libmobility} ${libpropagation}
  ${AOI_GAME_RADIO_NEEDS} Boost::headers)
target_precompile_headers(aoi-game-library PRIVATE
  <algorithm> <cmath> <functional> <map> <optional> <ns3/double.h> <ns3/node.h> <ns3/simulator.h> <ns3/uinteger.h>)

# A delivery passes through a dozen small classes; these let the compiler inline across them.
include(CheckIPOSupported)
check_ipo_supported(RESULT can_optimise_at_link)
set_target_properties(aoi-game-library PROPERTIES
  INTERPROCEDURAL_OPTIMIZATION_RELEASE ${can_optimise_at_link})
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  target_compile_options(aoi-game-library PRIVATE -fno-semantic-interposition -fvisibility-inlines-hidden -fno-plt)
  target_link_options(aoi-game-library PRIVATE LINKER:-Bsymbolic-functions)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/aoi-game-add-policy.cmake)
set(AOI_GAME_LIBRARIES aoi-game-library)
include(${CMAKE_CURRENT_LIST_DIR}/tools.cmake)
if(AOI_GAME_PROGRAM_MISSING)
  return()
endif()

add_executable(aoi-game-program ${AOI_GAME_CLI_SOURCES})
aoi_game_compile_by_folder(aoi-game-program ${AOI_GAME_CLI_SOURCES})
add_executable(aoi-game::program ALIAS aoi-game-program)
set_target_properties(aoi-game-program PROPERTIES OUTPUT_NAME aoi-game EXPORT_NAME program)
target_link_libraries(aoi-game-program PRIVATE ${AOI_GAME_CLI_PARTS})
target_compile_options(aoi-game-program PRIVATE $<$<CONFIG:Release>:-O1>) # it only reads flags and prints
