# `cpack` writes the packages tapewatch and tapewatch-dev.

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_PACKAGE_CONTACT "The tapewatch project" CACHE STRING "The Maintainer field of the Debian packages")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME tapewatch)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SUGGESTS "bash-completion, slurm-client, sqlite3")
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION
    "Replays captures of OPRA, the MIAX feeds and members' order entry, and stores
auctions, collar outcomes and alerts in SQLite.")

set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_NAME tapewatch-dev)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEVELOPMENT_DESCRIPTION
    "Headers, static libraries and a CMake package, to build the program with
detectors of your own.")
# One for each line of cmake/Dependencies.cmake.
set(development_packages
    pkg-config libabsl-dev libboost-dev libcli11-dev libfmt-dev nlohmann-json3-dev libssl-dev libsqlite3-dev
    libtomlplusplus-dev zlib1g-dev libarchive-dev libcpp-httplib-dev libpcap-dev libzstd-dev)
list(JOIN development_packages ", " CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS)

include(CPack)
