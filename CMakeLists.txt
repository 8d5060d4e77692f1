cmake_minimum_required(VERSION 3.20)
project(luam VERSION 0.1.0 DESCRIPTION "Lua modules from C with a few extra words" LANGUAGES C)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" luam_is_top_level)
option(LUAM_BUILD_TESTS "Register luam's tests with ctest" ${luam_is_top_level})
option(LUAM_STATIC_LUA "Link Lua and LPeg statically where their archives are installed" ON)
option(LUAM_WARNINGS_AS_ERRORS "Fail the build of luam on any compiler warning" OFF)
option(LUAM_SANITIZE "Build luam with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(LUAM_FUZZ "Build the libFuzzer targets; needs clang" OFF)

if(luam_is_top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

# A project that is built for another machine needs a luam that runs on this one.
if(CMAKE_CROSSCOMPILING AND NOT luam_is_top_level)
  include(templates/cmake/LuamFunctions.cmake)
  return()
endif()

include(cpre/engine.cmake)
include(templates/cmake/LuamFunctions.cmake)
include(cpre/install.cmake)

if(LUAM_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
