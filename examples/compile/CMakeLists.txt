cmake_minimum_required(VERSION 4.4)
project(lookup LANGUAGES CXX)

find_package(uriel 0.2 REQUIRED)

add_executable(lookup lookup.cpp)
uriel_compile(lookup search.angel)
