cmake_minimum_required(VERSION 3.21)
project(sharing C)
find_package(Luam REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(APP_LUA REQUIRED IMPORTED_TARGET lua5.4)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
set(logging MACROS logging MACRO_PATH "${PROJECT_SOURCE_DIR}/macros")

add_executable(app main.c)
luam_target_sources(app PRIVATE geo/vec.lc scene/node.lc tools/tool.lc ${logging} scene
                    MERGE_HEADER include/all.h)
target_link_libraries(app PRIVATE PkgConfig::APP_LUA)

add_subdirectory(geo)
add_subdirectory(scene)
add_subdirectory(tools)
