uriel_layer(cli ABOVE ide USES uriel_codegen CLI11::CLI11 nlohmann_json::nlohmann_json)

file(GLOB commands CONFIGURE_DEPENDS commands/*.cpp)
# The checker links one command.
set_source_files_properties(${commands} core/program.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Help lists the everyday commands first.
file(GLOB everyday commands/verify.cpp)
file(GLOB next commands/show.cpp commands/run.cpp commands/laws.cpp commands/serve.cpp)
list(PREPEND commands ${everyday} ${next})
list(REMOVE_DUPLICATES commands)
foreach(file IN LISTS commands)
  cmake_path(GET file STEM name)
  string(APPEND declarations "Commands ${name}_commands();\n")
  string(APPEND calls "${name}_commands(), ")
endforeach()
configure_file(core/command_list.cpp.in command_list.cpp @ONLY)
target_sources(uriel_cli PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/command_list.cpp)

add_executable(uriel main.cpp)
add_executable(uriel-check checker/main.cpp)
foreach(program uriel uriel-check)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_compile_options(${program} PRIVATE ${URIEL_WARNINGS})
  target_link_libraries(${program} PRIVATE uriel_cli)
endforeach()
# It is installed with uriel, and compiles nothing more.
add_dependencies(uriel uriel-check)
