# Finds an installed ns-3. It sets a variable for each module, named as in a source tree (libcore), the list
# AOI_GAME_NS3_MODULES, and AOI_GAME_CXX_STANDARD, the oldest C++ in which ns-3's headers compile.

function(aoi_game_refuse_ns3 version folder)
  unset(ns3_DIR CACHE)
  message(FATAL_ERROR "aoi-game needs ns-3.37 or later, and ${folder} has ns-${version}. Download a newer ns-3 from "
    "nsnam.org and build aoi-game inside it: see \"In an ns-3 source tree\" in doc/installing.md.")
endfunction()

# Debian's CMake package of ns-3 names files from the last five of these without depending on them.
set(debian_packages "libns3-dev ns3 libgsl-dev libsqlite3-dev libxml2-dev libpython3-dev")

# Such a package may stop the configuration, so it counts as missing until it has loaded.
file(READ ${AOI_GAME_MISSING_FILE} missing_before)
file(APPEND ${AOI_GAME_MISSING_FILE} "library|ns-3|${debian_packages}\n")
file(GLOB under_home $ENV{HOME}/*/lib*/cmake/ns3 $ENV{HOME}/*/*/lib*/cmake/ns3)
list(SORT under_home COMPARE NATURAL ORDER DESCENDING)
find_package(ns3 QUIET PATHS ${under_home})
file(WRITE ${AOI_GAME_MISSING_FILE} "${missing_before}")

if(NOT ns3_FOUND)
  # Releases before 3.36 have no CMake package, and put their version in the name of the headers' folder.
  foreach(prefix ${CMAKE_PREFIX_PATH} ${CMAKE_SYSTEM_PREFIX_PATH})
    file(GLOB old_header ${prefix}/include/ns3.*/ns3/core-module.h)
    if(old_header MATCHES "/include/ns(3[.0-9]+)/")
      aoi_game_refuse_ns3(${CMAKE_MATCH_1} ${prefix})
    endif()
  endforeach()
  aoi_game_note_missing(library ns-3 "${debian_packages}")
  return()
endif()
if(ns3_VERSION MATCHES "^3\\.[0-9]" AND ns3_VERSION VERSION_LESS 3.37)
  aoi_game_refuse_ns3(${ns3_VERSION} ${ns3_DIR})
endif()

# The modules' targets lost the "lib" in ns-3.43.
set(AOI_GAME_NS3_MODULES)
set(named_files)
foreach(module core network internet stats bridge csma traffic-control applications point-to-point mobility spectrum wifi lr-wpan
    sixlowpan propagation)
  foreach(target ns3::lib${module} ns3::${module})
    if(TARGET ${target})
      set(lib${module} ${target})
      list(APPEND AOI_GAME_NS3_MODULES ${module})
      get_target_property(folders ${target} INTERFACE_INCLUDE_DIRECTORIES)
      get_target_property(libraries ${target} INTERFACE_LINK_LIBRARIES)
      list(APPEND named_files ${folders} ${libraries})
    endif()
  endforeach()
endforeach()
foreach(module core network internet mobility propagation)
  if(NOT module IN_LIST AOI_GAME_NS3_MODULES)
    aoi_game_note_missing(library "ns-3's ${module} module, which ${ns3_DIR} lacks" "")
  endif()
endforeach()
foreach(file ${named_files})
  if(IS_ABSOLUTE ${file} AND NOT EXISTS ${file})
    aoi_game_note_missing(library "${file}, which ns-3 names" "${debian_packages}")
    break()
  endif()
endforeach()
if(AOI_GAME_LIBRARY_MISSING)
  return()
endif()

# ns-3's CMake package does not say which C++ it needs, so try them.
function(aoi_game_find_cxx_standard)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/ns3-standard.cc)
  file(WRITE ${source} "#include <ns3/core-module.h>\n#include <ns3/network-module.h>\n")
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  string(REGEX REPLACE "-std=[^ ]*|-Werror[^ ]*" "" CMAKE_CXX_FLAGS "${CMAKE_CXX_FLAGS}")
  foreach(standard 17 20 23)
    if(cxx_std_${standard} IN_LIST CMAKE_CXX_COMPILE_FEATURES)
      try_compile(compiles ${CMAKE_CURRENT_BINARY_DIR} ${source}
        LINK_LIBRARIES ${libnetwork} CXX_STANDARD ${standard} OUTPUT_VARIABLE output)
      if(compiles)
        set(AOI_GAME_CXX_STANDARD ${standard} CACHE INTERNAL "")
        set(AOI_GAME_CXX_STANDARD_IS_FOR "${ns3_DIR} ${ns3_VERSION}" CACHE INTERNAL "")
        return()
      endif()
    endif()
  endforeach()
  message(FATAL_ERROR "${output}\n${CMAKE_CXX_COMPILER} cannot compile the headers of ns-${ns3_VERSION}; name a newer compiler in CXX.")
endfunction()

if(NOT AOI_GAME_CXX_STANDARD_IS_FOR STREQUAL "${ns3_DIR} ${ns3_VERSION}")
  aoi_game_find_cxx_standard()
endif()
message(STATUS "aoi-game: using ns-${ns3_VERSION} from ${ns3_DIR}")
