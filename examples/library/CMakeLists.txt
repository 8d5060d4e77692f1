# A C library with no hand-written header, and a program that uses it.
cmake_minimum_required(VERSION 3.21)
project(wordcount C)

find_package(Luam REQUIRED)

add_library(words STATIC)
luam_target_sources(words PRIVATE buffer.lc tally.lc words.lc MERGE_HEADER include/words.h)

add_executable(wordcount main.c)
target_link_libraries(wordcount PRIVATE words)

# The library ships one header, which holds the exports of all three sources.
get_target_property(header words LUAM_MERGED_HEADER)
install(TARGETS words)
install(FILES "${header}" TYPE INCLUDE)
