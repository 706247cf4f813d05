cmake_minimum_required(VERSION 3.25)
project(clients LANGUAGES CXX)

find_package(uriel 0.1 REQUIRED)

# One file includes every released header.
file(STRINGS ${RELEASED_HEADERS} headers)
list(TRANSFORM headers REPLACE "^(.+)$" "#include \"\\1\"\n")
file(WRITE ${PROJECT_BINARY_DIR}/headers.cpp ${headers})

add_executable(files files.cpp ${PROJECT_BINARY_DIR}/headers.cpp)
target_link_libraries(files PRIVATE uriel::uriel)

add_executable(claims claims.cpp)
target_link_libraries(claims PRIVATE uriel::engine)

foreach(layer logic smt obligations engine frontend report)
  if(NOT TARGET uriel::${layer})
    message(FATAL_ERROR "The package has no target uriel::${layer}")
  endif()
endforeach()
