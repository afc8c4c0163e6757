# The program's parts, each a target with its own needs: aoi-game-common, -study and -logs.
# AOI_GAME_PROGRAM_MISSING names what the program lacks. Without the needs of logs it only lacks `analyze`.

set(tools ${AOI_GAME_MODULE_DIR}/tools)

# Both add to the lists `libraries` and `missing`.
macro(aoi_game_require package target debian_package)
  find_package(${package} QUIET)
  if(TARGET ${target})
    list(APPEND libraries ${target})
  else()
    string(APPEND missing "${package} (Debian: ${debian_package}) ")
  endif()
endmacro()

# For those that ship no CMake package that is the same everywhere.
macro(aoi_game_require_files header library debian_package)
  string(MAKE_C_IDENTIFIER AOI_GAME_${debian_package} found)
  find_path(${found}_HEADERS ${header})
  set(found_library)
  if(NOT "${library}" STREQUAL "")
    find_library(${found}_LIBRARY ${library})
    set(found_library ${${found}_LIBRARY})
  endif()
  if(${found}_HEADERS AND NOT "${found_library}" MATCHES "NOTFOUND$")
    list(APPEND libraries ${found_library})
    list(APPEND header_folders ${${found}_HEADERS})
  else()
    string(APPEND missing "${header} (Debian: ${debian_package}) ")
  endif()
endmacro()

# A part sees its own folder and those of the parts that it links, and no others.
function(aoi_game_add_part part)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${tools}/${part}/*.cc)
  list(FILTER sources EXCLUDE REGEX "/ns3-[^/]*$")
  add_library(aoi-game-${part} STATIC ${sources})
  set_target_properties(aoi-game-${part} PROPERTIES POSITION_INDEPENDENT_CODE ON) # for Python
  # Most of a file's build time goes to the JSON library's templates, so each folder is compiled as
  # one unit. -DCMAKE_UNITY_BUILD=OFF compiles the files one by one, as clang-tidy and editors need.
  if(NOT DEFINED CMAKE_UNITY_BUILD)
    set_target_properties(aoi-game-${part} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  endif()
  foreach(source ${sources})
    string(REGEX REPLACE ".*/([^/]+)/[^/]+$" "\\1" folder ${source})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
  target_include_directories(aoi-game-${part} PUBLIC ${tools}/${part})
  target_include_directories(aoi-game-${part} SYSTEM PRIVATE ${header_folders})
  target_link_libraries(aoi-game-${part} PUBLIC ${ARGN})
  target_compile_options(aoi-game-${part} PRIVATE ${AOI_GAME_EXACT_FLAGS} -fno-semantic-interposition
    $<$<CONFIG:Release>:-O2>)
  target_precompile_headers(aoi-game-${part} PRIVATE
    <nlohmann/json.hpp> <fmt/format.h> <filesystem> <fstream> <ns3/node.h> <ns3/simulator.h>)
endfunction()

# common
set(libraries)
set(missing)
set(header_folders)
aoi_game_require(fmt fmt::fmt libfmt-dev)
aoi_game_require(nlohmann_json nlohmann_json::nlohmann_json nlohmann-json3-dev)
aoi_game_require(ZLIB ZLIB::ZLIB zlib1g-dev)
aoi_game_require_files(utf8proc.h utf8proc libutf8proc-dev)
if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
  string(APPEND missing "Linux ")
endif()
set(AOI_GAME_PROGRAM_MISSING "${missing}")
if(missing)
  message(STATUS "aoi-game: skipping the program, which needs ${missing}")
  return()
endif()
aoi_game_add_part(common ${AOI_GAME_LIBRARIES} ${libraries})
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
set(libraries)
aoi_game_require_files(pcap/pcap.h pcap libpcap-dev)
aoi_game_require_files(pcre2.h pcre2-8 libpcre2-dev)
aoi_game_require_files(rapidjson/reader.h "" rapidjson-dev)
if(missing)
  message(STATUS "aoi-game: skipping the command analyze, which needs ${missing}")
  list(REMOVE_ITEM AOI_GAME_CLI_SOURCES ${tools}/cli/analyze-command.cc)
  set_source_files_properties(${tools}/cli/main.cc PROPERTIES COMPILE_DEFINITIONS AOI_GAME_LOGS_MISSING="${missing}")
else()
  aoi_game_add_part(logs aoi-game-common ${libraries})
  target_compile_definitions(aoi-game-logs PRIVATE PCRE2_CODE_UNIT_WIDTH=8)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${tools}/logs/readers/workbook.py)
  file(READ ${tools}/logs/readers/workbook.py script)
  file(GENERATE OUTPUT generated/workbook-script.h CONTENT "constexpr const char* WORKBOOK_SCRIPT = R\"py(${script})py\";\n")
  target_include_directories(aoi-game-logs PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
  list(APPEND AOI_GAME_CLI_PARTS aoi-game-logs)
endif()
