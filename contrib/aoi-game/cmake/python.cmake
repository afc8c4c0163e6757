# The Python package, in python/aoi_game of the build folder. Nothing else depends on it.

set(package ${PROJECT_BINARY_DIR}/python/aoi_game)
set(sources ${AOI_GAME_MODULE_DIR}/python)
file(GLOB bindings CONFIGURE_DEPENDS ${sources}/*.cc)
pybind11_add_module(aoi-game-python NO_EXTRAS ${bindings})
aoi_game_compile_by_folder(aoi-game-python ${bindings})
target_link_libraries(aoi-game-python PRIVATE aoi-game-study)
target_compile_options(aoi-game-python PRIVATE ${AOI_GAME_EXACT_FLAGS})
set_target_properties(aoi-game-python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(GLOB files CONFIGURE_DEPENDS ${sources}/aoi_game/*.py* ${sources}/aoi_game/py.typed)
foreach(file ${files})
  get_filename_component(name ${file} NAME)
  configure_file(${file} ${package}/${name} COPYONLY)
endforeach()

# The commands call the program, which this file leads to. A wheel could not hold a link.
add_dependencies(aoi-game-python aoi-game-program)
file(GENERATE OUTPUT ${package}/program_path CONTENT $<TARGET_FILE:aoi-game-program>)

# Debian's Python looks here under /usr; under another prefix, add it to PYTHONPATH.
set(AOI_GAME_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python package goes, under the prefix")
file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_PREFIX}/${AOI_GAME_PYTHON_DIR}/aoi_game ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(aoi-game-python PROPERTIES INSTALL_RPATH $ORIGIN/${to_libraries} INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS aoi-game-python LIBRARY DESTINATION ${AOI_GAME_PYTHON_DIR}/aoi_game OPTIONAL)
file(RELATIVE_PATH to_program ${CMAKE_INSTALL_PREFIX}/${AOI_GAME_PYTHON_DIR}/aoi_game ${CMAKE_INSTALL_FULL_BINDIR}/aoi-game)
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/installed/program_path CONTENT ${to_program})
install(FILES ${files} ${PROJECT_BINARY_DIR}/installed/program_path DESTINATION ${AOI_GAME_PYTHON_DIR}/aoi_game)
