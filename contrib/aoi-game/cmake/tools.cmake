# The program's parts, each a target with its own needs: aoi-game-common, -study and -logs.
# Without the needs of logs, the program only lacks `analyze`.

set(tools ${AOI_GAME_MODULE_DIR}/tools)

# Each file would parse and instantiate the same templates of the libraries again, so each folder is
# compiled as one unit. -DCMAKE_UNITY_BUILD=OFF compiles the files one by one, as clang-tidy and editors need.
function(aoi_game_compile_by_folder target)
  if(NOT DEFINED CMAKE_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  endif()
  foreach(source ${ARGN})
    string(REGEX REPLACE ".*/([^/]+)/[^/]+$" "\\1" folder ${source})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
endfunction()

# A part sees its own folder and those of the parts that it links, and no others.
function(aoi_game_add_part part)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${tools}/${part}/*.cc)
  list(FILTER sources EXCLUDE REGEX "/ns3-[^/]*$")
  add_library(aoi-game-${part} STATIC ${sources})
  set_target_properties(aoi-game-${part} PROPERTIES POSITION_INDEPENDENT_CODE ON) # for Python
  aoi_game_compile_by_folder(aoi-game-${part} ${sources})
  target_include_directories(aoi-game-${part} PUBLIC ${tools}/${part})
  target_include_directories(aoi-game-${part} SYSTEM PRIVATE ${AOI_GAME_PROGRAM_HEADERS} ${AOI_GAME_ANALYZE_HEADERS})
  target_link_libraries(aoi-game-${part} PUBLIC ${ARGN})
  target_compile_options(aoi-game-${part} PRIVATE ${AOI_GAME_EXACT_FLAGS} -fno-semantic-interposition
    $<$<CONFIG:Release>:-O2>)
  if(part STREQUAL common)
    target_precompile_headers(aoi-game-common PRIVATE
      <nlohmann/json.hpp> <fmt/format.h> <filesystem> <fstream> <ns3/node.h> <ns3/simulator.h>)
  else()
    target_precompile_headers(aoi-game-${part} REUSE_FROM aoi-game-common)
  endif()
endfunction()

# common
if(AOI_GAME_PROGRAM_MISSING)
  message(STATUS "aoi-game: skipping the program, which needs ${AOI_GAME_PROGRAM_MISSING}")
  return()
endif()
aoi_game_add_part(common ${AOI_GAME_LIBRARIES} ${AOI_GAME_LIBRARY_LIBRARIES} ${AOI_GAME_PROGRAM_LIBRARIES})
target_include_directories(aoi-game-common PUBLIC ${AOI_GAME_PRIVATE_DIR})
target_compile_definitions(aoi-game-common PUBLIC AOI_GAME_VERSION="${AOI_GAME_VERSION}")

# A page's style and script go into the program.
set(pages ${tools}/common/pages)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages}/page.css ${pages}/page.js)
file(READ ${pages}/page.css page_style)
file(READ ${pages}/page.js page_script)
configure_file(${pages}/page-parts.h.in generated/page-parts.h @ONLY)
target_include_directories(aoi-game-common PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

# study
aoi_game_add_part(study aoi-game-common ${CMAKE_DL_LIBS})

# For --load, which compiles a user's file as this build would.
set(ns3_headers ${Boost_INCLUDE_DIRS})
if(NOT CMAKE_PROJECT_NAME STREQUAL NS3)
  list(APPEND ns3_headers $<JOIN:$<TARGET_PROPERTY:${libcore},INTERFACE_INCLUDE_DIRECTORIES>,:>)
endif()
list(JOIN ns3_headers : ns3_headers)
target_compile_definitions(aoi-game-study PRIVATE
  AOI_GAME_COMPILER="${CMAKE_CXX_COMPILER}" AOI_GAME_NS3_HEADERS="${ns3_headers}")

# Each of ns-3's own MACs is built if its modules are there.
function(aoi_game_add_stock_mac name)
  set(libraries)
  foreach(module mobility ${ARGN})
    if(NOT module IN_LIST AOI_GAME_NS3_MODULES)
      message(STATUS "aoi-game: skipping the MAC ${name}, which needs ns-3's ${module} module")
      return()
    endif()
    list(APPEND libraries ${lib${module}})
  endforeach()
  string(MAKE_C_IDENTIFIER ${name} flag)
  string(TOUPPER AOI_GAME_HAS_${flag} flag)
  target_compile_definitions(aoi-game-study PUBLIC ${flag})
  target_link_libraries(aoi-game-study PUBLIC ${libraries})
  target_sources(aoi-game-study PRIVATE ${tools}/study/experiment/ns3-${name}.cc)
endfunction()

aoi_game_add_stock_mac(wifi wifi)
aoi_game_add_stock_mac(lr-wpan lr-wpan spectrum)
aoi_game_add_stock_mac(pure-aloha spectrum)

# logs, and what cli is then made of
file(GLOB AOI_GAME_CLI_SOURCES CONFIGURE_DEPENDS ${tools}/cli/*.cc)
set(AOI_GAME_CLI_PARTS aoi-game-study)
if(AOI_GAME_ANALYZE_MISSING)
  message(STATUS "aoi-game: skipping the command analyze, which needs ${AOI_GAME_ANALYZE_MISSING}")
  list(REMOVE_ITEM AOI_GAME_CLI_SOURCES ${tools}/cli/analyze-command.cc)
  set_source_files_properties(${tools}/cli/main.cc PROPERTIES
    COMPILE_DEFINITIONS AOI_GAME_LOGS_MISSING="${AOI_GAME_ANALYZE_MISSING}")
else()
  aoi_game_add_part(logs aoi-game-common ${AOI_GAME_ANALYZE_LIBRARIES})
  target_compile_definitions(aoi-game-logs PRIVATE PCRE2_CODE_UNIT_WIDTH=8)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${tools}/logs/readers/workbook.py)
  file(READ ${tools}/logs/readers/workbook.py script)
  file(GENERATE OUTPUT generated/workbook-script.h CONTENT "constexpr const char* WORKBOOK_SCRIPT = R\"py(${script})py\";\n")
  target_include_directories(aoi-game-logs PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
  list(APPEND AOI_GAME_CLI_PARTS aoi-game-logs)
endif()
