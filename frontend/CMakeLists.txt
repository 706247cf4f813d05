uriel_layer(frontend ABOVE engine USES pugixml::pugixml)

file(GLOB tactic_library CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/library/*.angel)
uriel_embed(uriel_frontend uriel::frontend::library_files ${PROJECT_SOURCE_DIR}/library
            ${tactic_library})
