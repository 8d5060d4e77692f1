cmake_minimum_required(VERSION 3.21)
project(expat C)

find_package(Luam REQUIRED)
find_package(EXPAT REQUIRED)
luam_add_module(expat SOURCES expat.lc LINK EXPAT::EXPAT STUBS)
