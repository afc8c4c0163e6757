include(CMakeFindDependencyMacro)
find_dependency(ns3 HINTS "@ns3_DIR@") # the one that the library was built with
find_dependency(Boost 1.71)
include(${CMAKE_CURRENT_LIST_DIR}/aoi-game-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/aoi-game-add-policy.cmake)
