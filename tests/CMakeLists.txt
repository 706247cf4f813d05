find_package(Catch2 2 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/tests/(fuzz|release/clients|codegen)/[^/]*$")
add_executable(uriel_tests EXCLUDE_FROM_ALL ${sources})
set_target_properties(uriel_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                                             UNITY_BUILD OFF)
# The tests spend their time in the libraries, so optimising them would only slow the build.
target_compile_options(uriel_tests PRIVATE -O0)
target_compile_definitions(uriel_tests PRIVATE CATCH_CONFIG_FAST_COMPILE)
target_link_libraries(uriel_tests PRIVATE uriel_cli Catch2::Catch2 fmt::fmt
                                          nlohmann_json::nlohmann_json pugixml::pugixml)
uriel_precompile(uriel_tests <catch2/catch.hpp>)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "URIEL_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";URIEL_BUILD_DIR=\"${PROJECT_BINARY_DIR}\"")

file(GLOB_RECURSE adapter_tests CONFIGURE_DEPENDS compat/*.cpp)
uriel_uses_compat(${adapter_tests})
set_source_files_properties(driver/installed_test.cpp refused_code_test.cpp PROPERTIES COMPILE_DEFINITIONS
  "URIEL_COMPILER=\"${CMAKE_CXX_COMPILER}\";URIEL_FLAGS=\"${CMAKE_CXX_FLAGS}\"")

add_dependencies(uriel_tests uriel)

if(URIEL_FUZZER)
  add_executable(uriel_fuzz fuzz/fuzz_readers.cpp)
  set_target_properties(uriel_fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_link_libraries(uriel_fuzz PRIVATE uriel_report -fsanitize=fuzzer)
  target_compile_options(uriel_frontend PRIVATE -fsanitize=fuzzer-no-link)
  target_link_options(uriel_frontend INTERFACE -fsanitize=fuzzer-no-link)
endif()

# CTest runs the test cases of each file as one test.
list(FILTER sources EXCLUDE REGEX "/tests/support/[^/]*$")
list(TRANSFORM sources REPLACE "^.*/([^/]*)\\.cpp$" "\\1")
list(REMOVE_DUPLICATES sources)
foreach(name IN LISTS sources)
  add_test(NAME ${name} COMMAND uriel_tests --filenames-as-tags "[#${name}]~[.]")
endforeach()

# A sanitized library cannot be linked by a plain client.
if(NOT CMAKE_CXX_FLAGS MATCHES -fsanitize)
  add_test(NAME release COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/release/release_test.py
                                ${PROJECT_BINARY_DIR})
endif()

include(web/clients.cmake)
include(codegen/tests.cmake)
