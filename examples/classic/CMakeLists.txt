cmake_minimum_required(VERSION 3.21)
project(bitset C)

find_package(Luam REQUIRED)
luam_add_module(bitset SOURCES bitset.lc)
