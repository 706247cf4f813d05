uriel_layer(obligations ABOVE smt USES Boost::headers PkgConfig::XXHASH SQLite3::SQLite3)
uriel_translation_version(uriel_obligations logic smt obligations)
