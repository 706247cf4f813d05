uriel_layer(engine ABOVE obligations)
# The laws' oracle links its own definition in place of this file's.
set_source_files_properties(laws/waiver.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
