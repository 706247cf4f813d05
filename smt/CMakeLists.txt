uriel_layer(smt ABOVE logic USES PkgConfig::Z3 Threads::Threads)
