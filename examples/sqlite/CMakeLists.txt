cmake_minimum_required(VERSION 3.21)
project(sqlite C)

find_package(Luam REQUIRED)
find_package(SQLite3 REQUIRED)
luam_add_module(sqlite SOURCES sqlite.lc LINK SQLite::SQLite3 STUBS)
