# The tests that drive uriel from outside C++: by a browser, by HTTP and by Neovim.
set(web ${PROJECT_SOURCE_DIR}/web)
set(uriel_setting URIEL=$<TARGET_FILE:uriel>)

add_test(NAME web_types_and_formatting COMMAND ${URIEL_NPM} run --silent check
         WORKING_DIRECTORY ${web})

file(GLOB web_tests CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.test.ts)
foreach(file IN LISTS web_tests)
  cmake_path(GET file STEM name)
  add_test(NAME web_${name} COMMAND ${URIEL_NODE} ${file})
  set_tests_properties(web_${name} PROPERTIES TIMEOUT 600 ENVIRONMENT ${uriel_setting})
endforeach()

add_test(NAME neovim COMMAND nvim --headless --clean -n -c "luafile editors/neovim_test.lua"
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(neovim PROPERTIES TIMEOUT 600 ENVIRONMENT ${uriel_setting})
