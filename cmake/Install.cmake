# What `cmake --install` puts in place. The component `program` is for users, and `development` for those
# who write a detector outside the tree.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(generated ${PROJECT_BINARY_DIR}/packaging)
file(MAKE_DIRECTORY ${generated})

file(GLOB manual_sources CONFIGURE_DEPENDS packaging/*.cpp)
add_executable(write_manual ${manual_sources})
target_compile_options(write_manual PRIVATE -O0)
target_link_libraries(write_manual PRIVATE tapewatch_cli CLI11::CLI11)
add_custom_command(
  OUTPUT ${generated}/tapewatch.1 ${generated}/tapewatch.bash
  COMMAND write_manual ${generated}/tapewatch.1 ${generated}/tapewatch.bash
  DEPENDS write_manual
  COMMENT "Writing the man page and the bash completion"
  VERBATIM)
add_custom_target(manual ALL DEPENDS ${generated}/tapewatch.1 ${generated}/tapewatch.bash)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
install(TARGETS tapewatch)
install(FILES ${generated}/tapewatch.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/tapewatch.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME tapewatch)
install(DIRECTORY samples/day DESTINATION ${CMAKE_INSTALL_DATADIR}/tapewatch/samples)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME development)

foreach(header IN LISTS tapewatch_public_headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/tapewatch/${folder})
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tapewatch)
get_target_property(layers tapewatch_cli TAPEWATCH_VISIBLE_LAYERS)
list(TRANSFORM layers PREPEND tapewatch_)
target_compile_features(tapewatch_model INTERFACE cxx_std_20)
install(TARGETS ${layers} EXPORT tapewatch ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/tapewatch
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/tapewatch)
install(EXPORT tapewatch NAMESPACE tapewatch:: FILE Targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(${generated}/tapewatchConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES packaging/tapewatchConfig.cmake ${generated}/tapewatchConfigVersion.cmake cmake/Dependencies.cmake
        DESTINATION ${package_folder})
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/tapewatch-dev)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/tapewatch-dev RENAME copyright)

include(packaging/Debian.cmake)
