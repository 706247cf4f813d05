uriel_layer(logic USES PkgConfig::GMP Threads::Threads)
