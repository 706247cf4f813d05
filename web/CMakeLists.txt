# The library uriel_web: the workbench's page, the HTML report's script and the examples, as data.
find_program(URIEL_NODE node REQUIRED)
find_program(URIEL_NPM npm REQUIRED)

set(source ${CMAKE_CURRENT_SOURCE_DIR})
set(built ${CMAKE_CURRENT_BINARY_DIR})

add_custom_command(
  OUTPUT ${source}/node_modules/.package-lock.json
  COMMAND ${URIEL_NPM} ci --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund
          --no-update-notifier --loglevel=error
  DEPENDS package-lock.json
  WORKING_DIRECTORY ${source}
  COMMENT "Installing the page's packages"
  VERBATIM)

file(GLOB_RECURSE inputs CONFIGURE_DEPENDS src/*.ts styles/*.css)
set(page ${built}/index.html ${built}/workbench.js ${built}/workbench.css)
set(report ${built}/report.js ${built}/report.css)
add_custom_command(
  OUTPUT ${page} ${report}
  COMMAND ${URIEL_NODE} bundle.js ${built}
  DEPENDS ${inputs} bundle.js index.html ${source}/node_modules/.package-lock.json
          ${PROJECT_SOURCE_DIR}/editors/vscode/angel.tmLanguage.json
  WORKING_DIRECTORY ${source}
  COMMENT "Bundling the page"
  VERBATIM)

file(GLOB_RECURSE examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.angel)

add_library(uriel_web STATIC)
target_include_directories(uriel_web PRIVATE ${PROJECT_SOURCE_DIR})
uriel_embed(uriel_web uriel::report::html_assets ${built} ${report})
uriel_embed(uriel_web uriel::ide::serve::page_files ${built} ${page})
uriel_embed(uriel_web uriel::ide::serve::example_files ${PROJECT_SOURCE_DIR}/examples ${examples})
