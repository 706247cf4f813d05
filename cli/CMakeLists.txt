uriel_layer(cli ABOVE report USES CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::HTTPLIB
                                  uriel_web)

file(GLOB commands CONFIGURE_DEPENDS commands/*.cpp)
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
set_target_properties(uriel PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_options(uriel PRIVATE ${URIEL_WARNINGS})
target_link_libraries(uriel PRIVATE uriel_cli)
