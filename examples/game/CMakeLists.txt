cmake_minimum_required(VERSION 3.21)
project(game C)

find_package(Luam REQUIRED)
find_package(PkgConfig REQUIRED)
set(LUA lua5.4 CACHE STRING "The pkg-config name of the Lua to link")
pkg_check_modules(GAME_LUA REQUIRED IMPORTED_TARGET ${LUA})

add_executable(game main.c terminal.c world.c)
luam_target_sources(game PRIVATE entity.lc game.lc vec.lc STUBS)
target_link_libraries(game PRIVATE PkgConfig::GAME_LUA)
