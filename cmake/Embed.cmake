# tapewatch_embed(TARGET TEMPLATE FILE...)
#
# Compiles TEMPLATE into TARGET, with the name of each FILE, between @ signs, replaced by its text. The paths are from
# the template's folder. Editing one of the files rebuilds it.
function(tapewatch_embed target template)
  cmake_path(GET template PARENT_PATH folder)
  cmake_path(REMOVE_EXTENSION template LAST_ONLY OUTPUT_VARIABLE source)
  foreach(file IN LISTS ARGN)
    cmake_path(GET file FILENAME name)
    file(READ ${folder}/${file} ${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${file})
  endforeach()
  configure_file(${template} ${source} @ONLY)
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${source})
endfunction()
