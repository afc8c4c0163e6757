# cmake --install, the CMake package and the .deb of a stand-alone build.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/aoi-game)

# An ns-3 or a library under another prefix must be found after installing, too.
set_target_properties(aoi-game-library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS aoi-game-library EXPORT aoi-game-targets)
if(TARGET aoi-game-program)
  file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_target_properties(aoi-game-program PROPERTIES INSTALL_RPATH $ORIGIN/${to_libraries} INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS aoi-game-program EXPORT aoi-game-targets)
endif()
install(FILES ${AOI_GAME_HEADERS} ${AOI_GAME_INCLUDE_DIR}/ns3/aoi-game-module.h
  DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3)
install(DIRECTORY examples/scenarios examples/studies examples/python DESTINATION ${CMAKE_INSTALL_DATADIR}/aoi-game
  PATTERN __pycache__ EXCLUDE)
install(FILES examples/resting-policy.cc examples/steered-policy.cc DESTINATION ${CMAKE_INSTALL_DATADIR}/aoi-game)
install(PROGRAMS examples/sweep.sbatch DESTINATION ${CMAKE_INSTALL_DATADIR}/aoi-game)
install(DIRECTORY doc DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/aoi-game)
install(DIRECTORY contrib/aoi-game/doc DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/aoi-game/contrib/aoi-game
  FILES_MATCHING PATTERN *.rst PATTERN *.png)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/aoi-game)

install(EXPORT aoi-game-targets NAMESPACE aoi-game:: DESTINATION ${package_dir})
write_basic_package_version_file(aoi-game-config-version.cmake COMPATIBILITY AnyNewerVersion)
configure_file(${CMAKE_CURRENT_LIST_DIR}/aoi-game-config.cmake installed/aoi-game-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/installed/aoi-game-config.cmake ${CMAKE_CURRENT_LIST_DIR}/aoi-game-add-policy.cmake
  ${PROJECT_BINARY_DIR}/aoi-game-config-version.cmake DESTINATION ${package_dir})

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "aoi-game maintainers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # Beyond the shared libraries: the plots, and all that find_package(aoi-game) leads to.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "gnuplot-nox | gnuplot, python3-openpyxl, libns3-dev, ns3, libboost-dev, libgsl-dev, libsqlite3-dev, libxml2-dev, libpython3-dev")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, python3-numpy")
  include(CPack)
endif()
