cmake_minimum_required(VERSION 4.4)
project(uriel VERSION 0.2.0 DESCRIPTION "Derive correct programs by refinement" LANGUAGES CXX)

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 16)
  message(FATAL_ERROR "uriel needs GCC 16, and ${CMAKE_CXX_COMPILER} is ${CMAKE_CXX_COMPILER_VERSION}")
endif()

set(CMAKE_CXX_STANDARD 23)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

option(URIEL_TESTS "Configure the test suite" ON)
option(URIEL_FUZZER "Configure the libFuzzer target, which needs Clang" OFF)

include(cmake/dependencies.cmake)
include(cmake/embed.cmake)
include(cmake/layer.cmake)
include(cmake/translation_version.cmake)

add_subdirectory(web)

# Each layer links, and may include, only those before it.
add_subdirectory(logic)
add_subdirectory(smt)
add_subdirectory(obligations)
add_subdirectory(engine)
add_subdirectory(frontend)
add_subdirectory(report)
add_subdirectory(codegen)
add_subdirectory(driver)
add_subdirectory(ide)
add_subdirectory(cli)

include(cmake/install.cmake)

if(URIEL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
