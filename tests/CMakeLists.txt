find_package(Catch2 REQUIRED)
find_package(rapidcheck REQUIRED)

add_subdirectory(bench)
add_subdirectory(fuzz)

# Optimising the tests themselves would double the build time and gain nothing.
add_compile_options(-O0)
if(TAPEWATCH_FUZZ)
  # So would these. The layers under test, and the fuzz targets, keep them.
  add_compile_options(-fno-sanitize=undefined,fuzzer-no-link)
endif()

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support})
set_target_properties(test_support PROPERTIES UNITY_BUILD OFF)
target_link_libraries(test_support PUBLIC tapewatch_model Catch2::Catch2 rapidcheck)
# An unexpected exception then ends its test case and not just its check, and the tests compile faster.
target_compile_definitions(test_support PUBLIC CATCH_CONFIG_FAST_COMPILE)

# One program for each folder, named FOLDER_tests. It runs from the project's root.
function(tapewatch_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(CMAKE_BUILD_TYPE STREQUAL "SanitizeThreads")
    # Only the tests that are tagged [threads] run in this build.
    foreach(source ${sources})
      file(STRINGS ${source} tagged REGEX "\\[threads\\]")
      if(source MATCHES "_test\\.cpp$" AND NOT tagged)
        set_source_files_properties(${source} PROPERTIES HEADER_FILE_ONLY ON)
      endif()
    endforeach()
  endif()
  if(NOT sources)
    return()
  endif()
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE test_support ${ARGN})
  add_test(NAME ${folder} COMMAND ${folder}_tests ~[reference]~[slurm] WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${folder} PROPERTIES LABELS unit ENVIRONMENT TAPEWATCH=$<TARGET_FILE:tapewatch>)
endfunction()

tapewatch_tests(model tapewatch_model)
tapewatch_tests(decoders tapewatch_decoders PkgConfig::pcap PkgConfig::zstd ZLIB::ZLIB nlohmann_json::nlohmann_json)
tapewatch_tests(engine tapewatch_engine)
tapewatch_tests(surveillance tapewatch_surveillance)
tapewatch_tests(db tapewatch_db SQLite::SQLite3)
tapewatch_tests(replay tapewatch_replay tapewatch_samples PkgConfig::zstd ZLIB::ZLIB)
tapewatch_tests(viewer tapewatch_viewer)
tapewatch_tests(samples tapewatch_samples tapewatch_decoders)
tapewatch_tests(cli tapewatch_cli SQLite::SQLite3)

add_library(file_system_shim MODULE shim/file_system_shim.cpp)
add_dependencies(cli_tests file_system_shim)
target_compile_definitions(cli_tests PRIVATE FILE_SYSTEM_SHIM="$<TARGET_FILE:file_system_shim>")

# These read third-party data, and show as skipped without it.
foreach(folder model decoders replay)
  add_test(NAME ${folder}_reference_data COMMAND ${folder}_tests [reference])
  set_tests_properties(${folder}_reference_data PROPERTIES LABELS unit SKIP_REGULAR_EXPRESSION "SKIPPED:")
endforeach()

# The script exits with 77 where Slurm is not installed.
add_test(NAME slurm COMMAND ${PROJECT_SOURCE_DIR}/scripts/local-slurm run $<TARGET_FILE:cli_tests> [slurm])
set_tests_properties(slurm PROPERTIES ENVIRONMENT TAPEWATCH=$<TARGET_FILE:tapewatch> SKIP_RETURN_CODE 77 TIMEOUT 600)

# These drive the built program. The browser test exits with 77 where Chromium is not installed.
find_package(Python3 REQUIRED)
foreach(script browser commands guide)
  add_test(NAME viewer_${script} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/viewer/${script}_test.py)
  set_tests_properties(viewer_${script} PROPERTIES ENVIRONMENT TAPEWATCH=$<TARGET_FILE:tapewatch> SKIP_RETURN_CODE 77)
endforeach()

add_test(NAME released_interface COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/released/interface_test.py)
set_tests_properties(released_interface PROPERTIES
  ENVIRONMENT "TAPEWATCH=$<TARGET_FILE:tapewatch>;PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/viewer")

add_test(NAME unlisted_header_is_refused
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DLISTED=model/event.hpp -DSTAMP=unused
          -P ${PROJECT_SOURCE_DIR}/cmake/CheckPublicHeaders.cmake)
set_tests_properties(unlisted_header_is_refused PROPERTIES PASS_REGULAR_EXPRESSION "model/event.hpp is public")
