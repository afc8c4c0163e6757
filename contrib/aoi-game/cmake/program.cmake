# Finds what the program needs beyond the library. AOI_GAME_PROGRAM_MISSING names what is absent.

set(AOI_GAME_PROGRAM_MISSING)
set(AOI_GAME_PROGRAM_LIBRARIES)
set(AOI_GAME_PROGRAM_DEFINITIONS AOI_GAME_VERSION="${AOI_GAME_VERSION}")

macro(aoi_game_require package target debian_package)
  find_package(${package} QUIET)
  if(TARGET ${target})
    list(APPEND AOI_GAME_PROGRAM_LIBRARIES ${target})
  else()
    string(APPEND AOI_GAME_PROGRAM_MISSING "${package} (Debian: ${debian_package}) ")
  endif()
endmacro()

aoi_game_require(fmt fmt::fmt libfmt-dev)
aoi_game_require(nlohmann_json nlohmann_json::nlohmann_json nlohmann-json3-dev)
aoi_game_require(ZLIB ZLIB::ZLIB zlib1g-dev)
