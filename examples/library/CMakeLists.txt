# A C library with no hand-written header, and a program that uses it.
cmake_minimum_required(VERSION 3.20)
project(wordcount C)

find_package(Luam REQUIRED)

add_library(words STATIC)
luam_target_sources(words PRIVATE buffer.lc tally.lc words.lc)

add_executable(wordcount main.c)
target_link_libraries(wordcount PRIVATE words)
