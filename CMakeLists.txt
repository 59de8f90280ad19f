cmake_minimum_required(VERSION 3.22)
project(tapewatch VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Historical replay and surveillance for US options")

option(TAPEWATCH_TESTS "Build the tests and benchmarks" ON)
option(TAPEWATCH_WERROR "Treat warnings as errors" OFF)
option(TAPEWATCH_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)

include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Embed.cmake)
include(cmake/Layers.cmake)

tapewatch_layer(model LIBRARIES Boost::headers OpenSSL::Crypto)
tapewatch_layer(decoders USES model
                LIBRARIES Boost::headers PkgConfig::archive PkgConfig::pcap PkgConfig::zstd ZLIB::ZLIB OpenSSL::Crypto
                          Threads::Threads nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus absl::time)
tapewatch_layer(engine USES model)
tapewatch_layer(surveillance USES engine)
tapewatch_layer(db USES surveillance LIBRARIES SQLite::SQLite3 PkgConfig::zstd Threads::Threads nlohmann_json::nlohmann_json)
tapewatch_layer(replay USES decoders db LIBRARIES Threads::Threads)
tapewatch_layer(viewer USES db LIBRARIES PkgConfig::httplib OpenSSL::Crypto Threads::Threads)
tapewatch_embed(tapewatch_viewer viewer/assets/assets.cpp.in style.css keys.js ../../docs/glossary.md)
tapewatch_layer(samples USES engine LIBRARIES PkgConfig::zstd)
tapewatch_layer(cli USES replay viewer samples LIBRARIES CLI11::CLI11 nlohmann_json::nlohmann_json)

set(version_source ${PROJECT_BINARY_DIR}/version.cpp)
add_custom_target(version
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION} -DOUTPUT=${version_source}
          -P ${PROJECT_SOURCE_DIR}/cmake/WriteVersion.cmake
  BYPRODUCTS ${version_source}
  COMMENT "Looking up the commit"
  VERBATIM)
target_sources(tapewatch_model PRIVATE ${version_source})
set_source_files_properties(${version_source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(tapewatch cli/main.cpp)
target_link_libraries(tapewatch PRIVATE tapewatch_cli)

# The sanitizers bring their own allocator.
find_package(mimalloc QUIET)
if(mimalloc_FOUND AND CMAKE_BUILD_TYPE STREQUAL "Release")
  target_link_libraries(tapewatch PRIVATE mimalloc)
  target_compile_definitions(tapewatch PRIVATE TAPEWATCH_MIMALLOC)
endif()

include(cmake/PublicHeaders.cmake)
include(cmake/Install.cmake)

if(TAPEWATCH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
