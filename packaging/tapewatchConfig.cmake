# find_package(tapewatch) gives tapewatch::cli: the whole program but its main().
# The libraries are static, so whatever they were built with is needed to link them.

include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/Targets.cmake)
