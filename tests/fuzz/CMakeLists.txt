# One libFuzzer program with a target for each folder of seeds. scripts/fuzz runs them.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
if(TAPEWATCH_FUZZ)
  add_executable(fuzz ${sources})
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
else()
  # Not built, but listed in the compilation database for clang-tidy.
  add_library(fuzz OBJECT EXCLUDE_FROM_ALL ${sources})
endif()
target_link_libraries(fuzz PRIVATE tapewatch_replay)
