if(CMAKE_PROJECT_NAME STREQUAL NS3)
  # Cloned into an ns-3 tree. ns-3 reads this file's text to learn which modules it needs.
  set(AOI_GAME_NEEDS ${libcore} ${libnetwork} ${libinternet} ${libtraffic-control} ${libmobility} ${libpropagation})
  include(contrib/aoi-game/cmake/in-tree.cmake)
  return()
endif()

cmake_minimum_required(VERSION 3.19...3.25)
include(contrib/aoi-game/cmake/sources.cmake)
project(aoi-game VERSION ${AOI_GAME_VERSION} LANGUAGES CXX
  DESCRIPTION "ns-3 module and program for age of information on a shared channel")
option(AOI_GAME_PYTHON "Build the Python package" OFF)
option(AOI_GAME_TESTS "Build the tests and the examples" OFF)
include(contrib/aoi-game/cmake/standalone.cmake)
if(AOI_GAME_PYTHON)
  include(contrib/aoi-game/cmake/python.cmake)
endif()
include(contrib/aoi-game/cmake/install.cmake)

if(AOI_GAME_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(test)
endif()
