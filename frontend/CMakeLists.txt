uriel_layer(frontend ABOVE engine USES pugixml::pugixml)

# Each file sees those before it.
set(tactic_library tacticals.angel strategies.angel search.angel)
list(TRANSFORM tactic_library PREPEND ${PROJECT_SOURCE_DIR}/library/)
file(GLOB standard_library CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/library/std/*.angel)
uriel_embed(uriel_frontend uriel::frontend::library_files ${PROJECT_SOURCE_DIR}/library
            ${tactic_library} ${standard_library})
