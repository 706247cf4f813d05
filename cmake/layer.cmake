option(URIEL_WARNINGS_AS_ERRORS "Stop at a warning in the source folders" OFF)
option(URIEL_PRECOMPILE "Precompile the outside headers that most files include" OFF)

# uriel_precompile(TARGET [HEADER...])
function(uriel_precompile target)
  if(URIEL_PRECOMPILE)
    target_precompile_headers(${target} PRIVATE
      <algorithm> <chrono> <filesystem> <functional> <map> <memory> <mutex> <optional> <ranges> <set>
      <span> <sstream> <unordered_map> <unordered_set> <fmt/format.h> <fmt/ranges.h> ${ARGN})
  endif()
endfunction()

set(URIEL_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC raises these falsely inside std::string and std::optional when it optimises.
  list(APPEND URIEL_WARNINGS -Wno-restrict -Wno-maybe-uninitialized -Wdangling-pointer=1)
  # It takes a joined source for a header, where private types would be a fault.
  list(APPEND URIEL_WARNINGS -Wno-subobject-linkage)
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

# Compiles the SOURCES of each folder as one unit, where CMAKE_UNITY_BUILD is on. Most of a file's
# time goes on the standard library's templates, which its neighbours share. So the private names
# of one folder must differ.
function(uriel_join_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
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
  uriel_join_by_folder(uriel_${name} ${sources})
  uriel_precompile(uriel_${name})
  target_include_directories(uriel_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_options(uriel_${name} PRIVATE ${URIEL_WARNINGS})
  # Clients of 0.1 are C++20, so the installed headers keep to it.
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
