# One libFuzzer program for each NAME_fuzz.cpp. scripts/fuzz runs them.
file(GLOB targets CONFIGURE_DEPENDS *_fuzz.cpp)
foreach(source IN LISTS targets)
  cmake_path(GET source STEM name)
  if(TAPEWATCH_FUZZ)
    add_executable(${name} ${source})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    # Not built, but listed in the compilation database for clang-tidy.
    add_library(${name} OBJECT EXCLUDE_FROM_ALL ${source})
  endif()
  target_link_libraries(${name} PRIVATE tapewatch_replay)
endforeach()
