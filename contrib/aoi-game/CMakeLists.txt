if(NOT CMAKE_PROJECT_NAME STREQUAL NS3)
  message(FATAL_ERROR "This folder builds inside an ns-3 tree's contrib/. "
    "To build against an installed ns-3, give CMake the top of the aoi-game repository.")
endif()

# ns-3 reads this file's text to learn which modules it needs.
set(AOI_GAME_NEEDS ${libcore} ${libnetwork} ${libinternet} ${libtraffic-control} ${libmobility} ${libpropagation})
include(cmake/in-tree.cmake)
