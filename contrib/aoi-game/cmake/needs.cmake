# Finds the libraries of each part. For the part `program`, say, it sets AOI_GAME_PROGRAM_LIBRARIES,
# AOI_GAME_PROGRAM_HEADERS and AOI_GAME_PROGRAM_MISSING, which names what the part lacks.
#
# All that is missing also goes into a file, as lines of PART|NAME|DEBIAN PACKAGES. ./run installs those.

set(AOI_GAME_MISSING_FILE ${CMAKE_CURRENT_BINARY_DIR}/missing.txt)
file(WRITE ${AOI_GAME_MISSING_FILE} "")

macro(aoi_game_note_missing part name debian_packages)
  string(TOUPPER AOI_GAME_${part}_MISSING missing)
  string(APPEND ${missing} "${name} (Debian: ${debian_packages}) ")
  file(APPEND ${AOI_GAME_MISSING_FILE} "${part}|${name}|${debian_packages}\n")
endmacro()

# Further arguments go to find_package.
macro(aoi_game_need_package part name debian_packages target)
  find_package(${name} ${ARGN} QUIET)
  string(TOUPPER AOI_GAME_${part} prefix)
  if(TARGET ${target})
    list(APPEND ${prefix}_LIBRARIES ${target})
  else()
    aoi_game_note_missing(${part} ${name} "${debian_packages}")
  endif()
endmacro()

# For those that ship no CMake package that is the same everywhere. The last argument is the library, if there is one.
macro(aoi_game_need_files part name debian_packages header)
  string(MAKE_C_IDENTIFIER AOI_GAME_${debian_packages} found)
  find_path(${found}_HEADERS ${header})
  if(${ARGC} GREATER 4)
    find_library(${found}_LIBRARY ${ARGN})
  endif()
  string(TOUPPER AOI_GAME_${part} prefix)
  if(${found}_HEADERS AND NOT "${${found}_LIBRARY}" MATCHES "NOTFOUND$")
    list(APPEND ${prefix}_LIBRARIES ${${found}_LIBRARY})
    list(APPEND ${prefix}_HEADERS ${${found}_HEADERS})
  else()
    aoi_game_note_missing(${part} ${name} "${debian_packages}")
  endif()
endmacro()

aoi_game_need_package(library Boost libboost-dev Boost::headers 1.71)
aoi_game_need_package(library nlohmann_json nlohmann-json3-dev nlohmann_json::nlohmann_json)

aoi_game_need_package(program fmt libfmt-dev fmt::fmt)
aoi_game_need_package(program ZLIB zlib1g-dev ZLIB::ZLIB)
aoi_game_need_files(program utf8proc libutf8proc-dev utf8proc.h utf8proc)
if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
  aoi_game_note_missing(program Linux "")
endif()

aoi_game_need_files(analyze libpcap libpcap-dev pcap/pcap.h pcap)
aoi_game_need_files(analyze PCRE2 libpcre2-dev pcre2.h pcre2-8)
aoi_game_need_files(analyze cctz libcctz-dev cctz/time_zone.h cctz)

if(AOI_GAME_PYTHON)
  aoi_game_need_package(python Python python3-dev Python::Module 3.9 COMPONENTS Interpreter Development.Module)
  if(TARGET Python::Module)
    execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir
      OUTPUT_VARIABLE from_pip OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    aoi_game_need_package(python pybind11 pybind11-dev pybind11::module HINTS ${from_pip})
  else()
    # Its CMake package stops the configuration where Python's headers are missing.
    aoi_game_need_files(python pybind11 pybind11-dev pybind11/pybind11.h)
  endif()
endif()

if(AOI_GAME_TESTS)
  aoi_game_need_package(tests GTest "libgtest-dev libgmock-dev" GTest::gmock)
endif()
