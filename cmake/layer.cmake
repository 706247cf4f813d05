option(URIEL_WARNINGS_AS_ERRORS "Stop at a warning in the source folders" OFF)

set(URIEL_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC 12 raises these falsely inside std::string and std::optional when it optimises.
  list(APPEND URIEL_WARNINGS -Wno-restrict -Wno-maybe-uninitialized)
  # It also takes a scoped enumerator to shadow a type of the same name.
  list(TRANSFORM URIEL_WARNINGS REPLACE "^-Wshadow$" -Wshadow=local)
endif()
if(URIEL_WARNINGS_AS_ERRORS)
  list(APPEND URIEL_WARNINGS -Werror)
endif()

# Lets these sources include the headers of compat/ by their released paths, as a client does.
function(uriel_uses_compat)
  set_property(SOURCE ${ARGN} APPEND PROPERTY INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/compat)
  set_property(SOURCE ${ARGN} APPEND PROPERTY COMPILE_OPTIONS -Wno-deprecated-declarations)
endfunction()

# Makes the library uriel_NAME from the current folder and from compat/NAME, so that a client which
# links only this layer finds its adapters. ABOVE is the layer that it rests on; USES
# are outside libraries, which stay out of its headers.
function(uriel_layer name)
  cmake_parse_arguments(LAYER "" "ABOVE" "USES" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  file(GLOB_RECURSE adapters CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/compat/${name}/*.cpp)
  uriel_uses_compat(${adapters})
  add_library(uriel_${name} STATIC ${sources} ${adapters})
  target_include_directories(uriel_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_options(uriel_${name} PRIVATE ${URIEL_WARNINGS})
  target_compile_features(uriel_${name} INTERFACE cxx_std_20)
  foreach(library fmt::fmt ${LAYER_USES})
    if(library IN_LIST URIEL_HEADER_LIBRARIES)
      set(library $<BUILD_INTERFACE:${library}>)
    endif()
    target_link_libraries(uriel_${name} PRIVATE ${library})
  endforeach()
  if(LAYER_ABOVE)
    target_link_libraries(uriel_${name} PUBLIC uriel_${LAYER_ABOVE})
  endif()
endfunction()
