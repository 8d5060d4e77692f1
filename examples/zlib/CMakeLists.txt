cmake_minimum_required(VERSION 3.21)
project(zlib C)

find_package(Luam REQUIRED)
find_package(ZLIB REQUIRED)
luam_add_module(zlib SOURCES zlib.lc LINK ZLIB::ZLIB STUBS)
