uriel_layer(report ABOVE frontend USES nlohmann_json::nlohmann_json)
