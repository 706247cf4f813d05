add_executable(uriel_trials EXCLUDE_FROM_ALL codegen/trials.cpp)
set_target_properties(uriel_trials PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_options(uriel_trials PRIVATE -O0)
target_link_libraries(uriel_trials PRIVATE uriel_codegen uriel_driver)
add_dependencies(uriel_tests uriel_trials)

foreach(name differential compile)
  add_test(NAME codegen_${name} COMMAND python3 ${CMAKE_CURRENT_LIST_DIR}/${name}_test.py)
  set_tests_properties(codegen_${name} PROPERTIES
                       ENVIRONMENT "URIEL=$<TARGET_FILE:uriel>;CXX=${CMAKE_CXX_COMPILER}")
endforeach()
