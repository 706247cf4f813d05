uriel_layer(obligations ABOVE smt USES Boost::headers PkgConfig::XXHASH SQLite::SQLite3)
