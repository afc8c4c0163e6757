include(GoogleTest)

add_library(aoi-test-support STATIC support/program.cc)
target_include_directories(aoi-test-support PUBLIC .)
target_compile_definitions(aoi-test-support PUBLIC
  AOI_TEST_PROGRAM="$<TARGET_FILE:aoi-game-program>"
  AOI_TEST_COMPILER="${CMAKE_CXX_COMPILER}"
  AOI_TEST_STANDARD="-std=c++${AOI_GAME_CXX_STANDARD}"
  AOI_TEST_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  AOI_TEST_BUILD_DIR="${PROJECT_BINARY_DIR}")
add_dependencies(aoi-test-support aoi-game-program)

add_library(random-network OBJECT support/random-network.cc)
target_link_libraries(random-network PUBLIC aoi-game::aoi-game fmt::fmt ${libaodv} ${libolsr} ${libwifi})
target_compile_options(random-network PRIVATE -O0)

file(GLOB test_sources CONFIGURE_DEPENDS library/*.cc common/*.cc study/*.cc logs/*.cc cli/*.cc)
add_executable(aoi-game-tests ${test_sources})
aoi_game_compile_by_folder(aoi-game-tests ${test_sources})
target_link_libraries(aoi-game-tests PRIVATE
  aoi-test-support ${AOI_GAME_CLI_PARTS} GTest::gmock GTest::gtest_main ${libpoint-to-point}
  ${libstats} ${libbridge} ${libcsma} ${libtraffic-control} ${libapplications} ${libsixlowpan} ${liblr-wpan}
  random-network)
# The tests spend their time in the library, so optimising them would only slow the build.
target_compile_options(aoi-game-tests PRIVATE -O0)
target_precompile_headers(aoi-game-tests PRIVATE
  <gmock/gmock.h> <nlohmann/json.hpp> <fmt/format.h> <filesystem> <random> <ns3/aoi-game-module.h>)
add_dependencies(aoi-game-tests aoi-game-examples resting-policy stale-lookups trace-maker plain-script)
gtest_discover_tests(aoi-game-tests DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 900)

aoi_game_add_policy(resting-policy ../examples/resting-policy.cc)
aoi_game_add_policy(steered-policy ../examples/steered-policy.cc)
foreach(study battery channels delta learning-cheat rationed timers)
  aoi_game_add_policy(${study} ../examples/studies/${study}.cc)
  add_dependencies(aoi-game-tests ${study})
endforeach()

if(AOI_GAME_PYTHON)
  add_test(NAME Python COMMAND ${Python_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/python/test_environment.py)
  add_test(NAME PythonCommands COMMAND ${Python_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/python/test_commands.py)
  add_test(NAME PythonVector COMMAND ${Python_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/python/test_vector.py)
  set_tests_properties(Python PythonCommands PythonVector PROPERTIES
    ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;AOI=$<TARGET_FILE:aoi-game-program>")
endif()

find_package(Python REQUIRED COMPONENTS Interpreter)
add_test(NAME Browser COMMAND ${Python_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/python/test_pages.py)
set_tests_properties(Browser PROPERTIES ENVIRONMENT "AOI=$<TARGET_FILE:aoi-game-program>")

add_library(stale-lookups MODULE support/stale-lookups.cc)

add_executable(plain-script support/plain-script.cc)
target_link_libraries(plain-script PRIVATE ${libinternet} ${libmobility} ${libpoint-to-point})
target_compile_features(plain-script PRIVATE cxx_std_${AOI_GAME_CXX_STANDARD})
target_compile_options(plain-script PRIVATE -O0)

add_executable(trace-maker support/trace-maker.cc support/trace-maker-networks.cc)
target_link_libraries(trace-maker PRIVATE aoi-game::aoi-game ${libapplications} ${libcsma} ${libpoint-to-point}
  ${libwifi} ${liblr-wpan} ${libsixlowpan} ${libmobility} ${libaodv} ${libdsr} ${libolsr} ${liblte} ${libflow-monitor})
target_compile_options(trace-maker PRIVATE -O0)

# The suite that ns-3's own test.py runs in a source tree.
add_executable(aoi-game-native-suite ${AOI_GAME_MODULE_DIR}/test/aoi-game-test-suite.cc support/native-suite.cc)
target_link_libraries(aoi-game-native-suite PRIVATE aoi-game::aoi-game)
add_test(NAME NativeSuite COMMAND aoi-game-native-suite --suite=aoi-game --verbose)
set_tests_properties(NativeSuite PROPERTIES PASS_REGULAR_EXPRESSION "PASS aoi-game" FAIL_REGULAR_EXPRESSION "FAIL")

file(GLOB bare_loops CONFIGURE_DEPENDS bench/bare-*.cc)
add_executable(benchmark EXCLUDE_FROM_ALL bench/benchmark.cc bench/flows.cc bench/stock-aloha.cc ${bare_loops})
target_link_libraries(benchmark PRIVATE aoi-test-support ${AOI_GAME_CLI_PARTS} ${libspectrum} ${libmobility}
  ${libapplications} ${libflow-monitor} ${libpoint-to-point} ${libwifi})
set_source_files_properties(${bare_loops} PROPERTIES COMPILE_OPTIONS "-O3;-march=native")

# scripts/fuzz.sh builds this one, with clang.
add_executable(input-fuzzer EXCLUDE_FROM_ALL fuzz/input-fuzzer.cc)
target_link_libraries(input-fuzzer PRIVATE ${AOI_GAME_CLI_PARTS} -fsanitize=fuzzer)

# scripts/test-package.sh builds this one with `./run script`. The target tells clang-tidy how to read it.
add_executable(by-name EXCLUDE_FROM_ALL package/by-name.cc)
target_link_libraries(by-name PRIVATE aoi-game::aoi-game)

# The code behind the stored results. The target tells clang-tidy how to read it.
add_library(release-code OBJECT EXCLUDE_FROM_ALL release/0.2/policy.cc release/0.3/policy.cc release/0.4/flows.cc)
target_link_libraries(release-code PRIVATE aoi-game::aoi-game ${libapplications} ${libpoint-to-point} ${libmobility})
