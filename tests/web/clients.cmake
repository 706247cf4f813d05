# The tests that drive uriel from outside C++: by a browser, by HTTP and by Neovim.
set(web ${PROJECT_SOURCE_DIR}/web)
set(uriel_setting URIEL=$<TARGET_FILE:uriel>)

add_test(NAME web_types_and_formatting COMMAND ${URIEL_NPM} run --silent check
         WORKING_DIRECTORY ${web})

# Node 18 runs no TypeScript, so each file is bundled first.
file(GLOB web_tests CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.test.ts)
add_test(NAME web_bundle_tests
         COMMAND ${web}/node_modules/.bin/esbuild ${web_tests} --bundle --platform=node
                 --packages=external --sourcemap=inline --log-level=warning
                 --out-extension:.js=.cjs --outdir=${CMAKE_CURRENT_BINARY_DIR}/web)
set_tests_properties(web_bundle_tests PROPERTIES FIXTURES_SETUP web_bundles)
foreach(file IN LISTS web_tests)
  cmake_path(GET file STEM name)
  add_test(NAME web_${name} COMMAND ${URIEL_NODE} --enable-source-maps
                                    ${CMAKE_CURRENT_BINARY_DIR}/web/${name}.test.cjs)
  set_tests_properties(web_${name} PROPERTIES FIXTURES_REQUIRED web_bundles TIMEOUT 600
                       ENVIRONMENT "${uriel_setting};NODE_PATH=${web}/node_modules")
endforeach()

add_test(NAME neovim COMMAND nvim --headless --clean -n -c "luafile editors/neovim_test.lua"
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(neovim PROPERTIES TIMEOUT 600 ENVIRONMENT ${uriel_setting})
