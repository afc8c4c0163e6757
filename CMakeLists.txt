cmake_minimum_required(VERSION 3.13...3.25)

include(contrib/aoi-game/cmake/sources.cmake)
project(aoi-game VERSION ${AOI_GAME_VERSION} LANGUAGES CXX)
include(contrib/aoi-game/cmake/standalone.cmake)

option(AOI_GAME_TESTS "Build the tests, the examples and the benchmark" OFF)
if(AOI_GAME_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(test)
endif()
