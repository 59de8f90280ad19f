# tapewatch_layer(NAME [USES layer...] [LIBRARIES target...])
#
# Builds the folder NAME as the library tapewatch_NAME. The build fails if a file in it includes a
# header from a layer that it does not use, directly or through another.
function(tapewatch_layer name)
  cmake_parse_arguments(ARG "" "" "USES;LIBRARIES" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${name}/*.hpp)
  list(FILTER sources EXCLUDE REGEX "/cli/main\\.cpp$")

  set(visible ${name})
  foreach(used IN LISTS ARG_USES)
    get_target_property(below tapewatch_${used} TAPEWATCH_VISIBLE_LAYERS)
    list(APPEND visible ${below})
  endforeach()
  list(REMOVE_DUPLICATES visible)
  list(JOIN visible "|" allowed)

  set(stamp ${PROJECT_BINARY_DIR}/${name}.layering)
  add_custom_command(
    OUTPUT ${stamp}
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/${name} -DALLOWED=${allowed} -DSTAMP=${stamp}
            -P ${PROJECT_SOURCE_DIR}/cmake/CheckLayering.cmake
    DEPENDS ${sources} ${headers}
    COMMENT "Checking what ${name} includes"
    VERBATIM)

  add_library(tapewatch_${name} STATIC ${sources} ${stamp})
  add_library(tapewatch::${name} ALIAS tapewatch_${name})
  set_target_properties(tapewatch_${name} PROPERTIES
    TAPEWATCH_VISIBLE_LAYERS "${visible}" EXPORT_NAME ${name} LINKER_LANGUAGE CXX)
  target_include_directories(tapewatch_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  list(TRANSFORM ARG_USES PREPEND tapewatch_)
  target_link_libraries(tapewatch_${name}
    PUBLIC ${ARG_USES} fmt::fmt absl::flat_hash_map absl::flat_hash_set absl::btree absl::strings
    PRIVATE ${ARG_LIBRARIES})
endfunction()
