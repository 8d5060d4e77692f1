cmake_minimum_required(VERSION 3.21)
project(posix C)

find_package(Luam REQUIRED)
luam_add_module(posix SOURCES posix.lc STUBS)
