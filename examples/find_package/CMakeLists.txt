cmake_minimum_required(VERSION 3.25)
project(statuses LANGUAGES CXX)

find_package(uriel 0.2 REQUIRED)

add_executable(statuses statuses.cpp)
target_link_libraries(statuses PRIVATE uriel::uriel)
