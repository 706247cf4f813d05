# uriel_translation_version(TARGET FOLDER...) adds to TARGET the definition of
# `uriel::obligations::translation_version`, as a digest of the C++ files in the FOLDERs.
function(uriel_translation_version target)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE folders)
  list(TRANSFORM folders APPEND /*.?pp OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${patterns})
  set(output ${CMAKE_CURRENT_BINARY_DIR}/translation_version.cpp)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} "-Dfiles=${files}" -Doutput=${output}
            -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${files} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    COMMENT "Computing the translation's version"
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()

if(CMAKE_SCRIPT_MODE_FILE)
  foreach(path IN LISTS files)
    file(SHA256 ${path} digest)
    string(APPEND digests ${digest})
  endforeach()
  string(SHA256 digest ${digests})
  file(WRITE ${output} "#include \"obligations/dispatch/translation_version.hpp\"\n\n"
    "std::string_view uriel::obligations::translation_version() {\n"
    "    return \"${digest}\";\n}\n")
endif()
