include(${CMAKE_CURRENT_LIST_DIR}/libraries.cmake)
find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(HTTPLIB REQUIRED IMPORTED_TARGET cpp-httplib)
# The thread pool in the header of cpp-httplib 0.18 calls OpenSSL, which its .pc file keeps private.
if(HTTPLIB_CFLAGS_OTHER MATCHES CPPHTTPLIB_OPENSSL_SUPPORT)
  pkg_check_modules(CRYPTO REQUIRED IMPORTED_TARGET libcrypto)
  target_link_libraries(PkgConfig::HTTPLIB INTERFACE PkgConfig::CRYPTO)
endif()
# These are needed only to compile uriel, so the installed package does not ask for them.
set(URIEL_HEADER_LIBRARIES Boost::headers CLI11::CLI11 nlohmann_json::nlohmann_json)

find_program(URIEL_CCACHE ccache)
if(URIEL_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # Without this setting, ccache keeps nothing that uses a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros ${URIEL_CCACHE})
endif()
