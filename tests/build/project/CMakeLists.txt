cmake_minimum_required(VERSION 3.21)
project(shapes C)

find_package(Luam 0.1 REQUIRED)

add_library(shapes STATIC)
luam_target_sources(shapes PUBLIC report.l.c shape.lc MACROS logging MACRO_PATH macros)

add_executable(app main.c)
luam_target_sources(app PRIVATE late.lc MACROS macros/logging.lua)
target_link_libraries(app PRIVATE shapes)

luam_add_module(greet SOURCES greet.lc MACROS logging MACRO_PATH macros STUBS)
