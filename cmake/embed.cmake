# uriel_embed(TARGET FUNCTION FOLDER FILE...) adds to TARGET the definition of
#     uriel::frontend::EmbeddedFiles FUNCTION();
# FUNCTION is qualified by its namespace. Each FILE is an absolute path, is named by its path from
# FOLDER, and may be the output of a custom command.
function(uriel_embed target function folder)
  string(MAKE_C_IDENTIFIER ${function} stem)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${stem}.cpp)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -Dfunction=${function} -Dfolder=${folder} "-Dfiles=${ARGN}"
            -Doutput=${output} -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    DEPENDS ${ARGN} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
    COMMENT "Embedding ${function}"
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
  set_source_files_properties(${output} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings
                                                   SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

if(CMAKE_SCRIPT_MODE_FILE)
  string(REGEX MATCH "^(.*)::(.*)$" _ ${function})
  file(WRITE ${output} "#include \"frontend/source/embedded.hpp\"\n\n"
    "namespace ${CMAKE_MATCH_1} {\n"
    "uriel::frontend::EmbeddedFiles ${CMAKE_MATCH_2}() {\n"
    "    static constexpr uriel::frontend::EmbeddedFile files[] = {\n")
  foreach(path IN LISTS files)
    file(RELATIVE_PATH name ${folder} ${path})
    file(SIZE ${path} size)
    file(READ ${path} hex HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
    file(APPEND ${output} "        {\"${name}\", {\"${escaped}\", ${size}}},\n")
  endforeach()
  file(APPEND ${output} "    };\n    return files;\n}\n}\n")
endif()
