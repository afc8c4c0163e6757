# The target of `./run script`. A user's script is built as in the folder scratch of an ns-3 tree: with every module,
# logging and asserts.

if(NOT AOI_GAME_SCRIPT)
  return()
endif()
foreach(source ${AOI_GAME_SCRIPT_SOURCES})
  if(NOT EXISTS ${source}) # the cache remembers the last script, which may be gone by now
    return()
  endif()
endforeach()

add_executable(${AOI_GAME_SCRIPT} EXCLUDE_FROM_ALL ${AOI_GAME_SCRIPT_SOURCES})
set_target_properties(${AOI_GAME_SCRIPT} PROPERTIES RUNTIME_OUTPUT_DIRECTORY scripts)
target_compile_definitions(${AOI_GAME_SCRIPT} PRIVATE NS3_LOG_ENABLE NS3_ASSERT_ENABLE)
target_compile_options(${AOI_GAME_SCRIPT} PRIVATE ${AOI_GAME_EXACT_FLAGS})

# The linker would drop a module whose classes the script names only in strings.
target_link_libraries(${AOI_GAME_SCRIPT} PRIVATE -Wl,--no-as-needed $<TARGET_FILE:aoi-game-library>)
foreach(module ${AOI_GAME_NS3_MODULES})
  target_link_libraries(${AOI_GAME_SCRIPT} PRIVATE $<TARGET_FILE:${lib${module}}>)
endforeach()
target_link_libraries(${AOI_GAME_SCRIPT} PRIVATE aoi-game::aoi-game)
