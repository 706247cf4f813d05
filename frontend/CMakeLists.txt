uriel_layer(frontend ABOVE engine USES pugixml::pugixml)
