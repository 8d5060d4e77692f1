cmake_minimum_required(VERSION 3.21)
project(uv C)

find_package(Luam REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBUV REQUIRED IMPORTED_TARGET libuv)

# `require "uv.tcp"` looks in uv.so too.
luam_add_module(uv SOURCES uv.lc tcp.lc LINK PkgConfig::LIBUV STUBS)
