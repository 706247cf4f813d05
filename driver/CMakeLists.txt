uriel_layer(driver ABOVE report)
# This layer implements <uriel/uriel.hpp>.
target_include_directories(uriel_driver PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
