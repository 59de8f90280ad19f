# tapewatch_embed(TARGET TEMPLATE FILE...)
#
# Compiles TEMPLATE into TARGET, with each @FILE@ in it replaced by the text of that file from the
# template's folder. Editing one of the files rebuilds it.
function(tapewatch_embed target template)
  cmake_path(GET template PARENT_PATH folder)
  cmake_path(REMOVE_EXTENSION template LAST_ONLY OUTPUT_VARIABLE source)
  foreach(file IN LISTS ARGN)
    file(READ ${folder}/${file} ${file})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${file})
  endforeach()
  configure_file(${template} ${source} @ONLY)
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${source})
endfunction()
