cmake_minimum_required(VERSION 3.21)
project(cairo C)

find_package(Luam REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo)
luam_add_module(cairo SOURCES cairo.lc LINK PkgConfig::CAIRO STUBS)
