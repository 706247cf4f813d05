uriel_layer(ide ABOVE driver USES nlohmann_json::nlohmann_json PkgConfig::HTTPLIB uriel_web)
