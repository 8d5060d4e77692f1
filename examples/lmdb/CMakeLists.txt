cmake_minimum_required(VERSION 3.21)
project(lmdb C)

find_package(Luam REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LMDB REQUIRED IMPORTED_TARGET lmdb)
luam_add_module(lmdb SOURCES lmdb.lc LINK PkgConfig::LMDB STUBS)
