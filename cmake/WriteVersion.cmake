# Writes OUTPUT from model/version.cpp.in, with the commit that SOURCE is at. The file is left alone if it
# would not change, so that nothing is linked again.

set(COMMIT "")
find_program(git git)
if(git AND EXISTS ${SOURCE}/.git)
  execute_process(COMMAND ${git} describe --always --abbrev=12 --exclude=* --dirty=-modified
                  WORKING_DIRECTORY ${SOURCE} OUTPUT_VARIABLE COMMIT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
configure_file(${SOURCE}/model/version.cpp.in ${OUTPUT} @ONLY)
