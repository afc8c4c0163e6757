# aoi_game_add_policy(NAME SOURCE...) builds NAME.so, for the program's --load. Link it to more as you like.
function(aoi_game_add_policy name)
  add_library(${name} MODULE ${ARGN})
  set_target_properties(${name} PROPERTIES PREFIX ""
    CXX_VISIBILITY_PRESET default INTERPROCEDURAL_OPTIMIZATION OFF) # either would hide a header's variables
  target_link_libraries(${name} PRIVATE aoi-game::aoi-game)
  target_compile_definitions(${name} PRIVATE NS3_LOG_ENABLE)
  # The first gives a seed the same results on every processor. By the others, --load can tell which definitions
  # two libraries have from one header.
  target_compile_options(${name} PRIVATE -ffp-contract=off -gdwarf-4 -grecord-gcc-switches)
endfunction()
