include(${CMAKE_CURRENT_LIST_DIR}/libraries.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/uriel-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/uriel-compile.cmake)

if(NOT TARGET uriel::uriel)
  add_library(uriel::uriel INTERFACE IMPORTED)
  target_link_libraries(uriel::uriel INTERFACE uriel::driver)
endif()
