cmake_minimum_required(VERSION 3.22)
project(block_trade LANGUAGES CXX)

find_package(tapewatch 0.1 REQUIRED)

add_executable(tapewatch-blocks main.cpp headers.cpp)
target_link_libraries(tapewatch-blocks PRIVATE tapewatch::cli)
