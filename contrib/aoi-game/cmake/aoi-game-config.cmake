include(CMakeFindDependencyMacro)
find_dependency(ns3)
find_dependency(Boost 1.71)
include(${CMAKE_CURRENT_LIST_DIR}/aoi-game-targets.cmake)
