uriel_layer(driver ABOVE report USES nlohmann_json::nlohmann_json)
# The checker links the rest of this folder, and no strategy.
set_source_files_properties(searching_prover.cpp library.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# This layer implements <uriel/uriel.hpp>.
target_include_directories(uriel_driver PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
