uriel_layer(report ABOVE frontend USES nlohmann_json::nlohmann_json pugixml::pugixml uriel_web)
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS "URIEL_VERSION=\"${PROJECT_VERSION}\"")
