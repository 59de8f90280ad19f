# Fails if one of the LISTED headers, which are separated by bars, includes a header of the project's that is
# not listed. Otherwise touches STAMP.

cmake_minimum_required(VERSION 3.22)
string(REPLACE "|" ";" listed "${LISTED}")
foreach(header IN LISTS listed)
  file(STRINGS ${SOURCE}/${header} includes REGEX "^# *include *\"")
  list(TRANSFORM includes REPLACE "^[^\"]*\"([^\"]+)\".*" "\\1")
  list(REMOVE_ITEM includes ${listed})
  if(includes)
    message(FATAL_ERROR "${header} is public, and includes ${includes}, which cmake/PublicHeaders.cmake does not list")
  endif()
endforeach()
file(TOUCH ${STAMP})
