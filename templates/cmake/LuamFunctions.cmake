# luam_add_module() and luam_target_sources(), as docs/building.md describes them.
#
# Each source is generated into a folder of its own, by LuamGenerate.cmake. luam leaves an unchanged
# output alone and makes a header only for a source with exports, so neither can tell the build
# tool that the step has run: a stamp file beside the folder does.
if(CMAKE_VERSION VERSION_LESS 3.21)
  message(FATAL_ERROR "luam's build rules need CMake 3.21 or later")
endif()
cmake_policy(VERSION 3.21)

# Sets `result` to the luam that can run on the build machine.
function(_luam_find_executable result)
  if(NOT LUAM_EXECUTABLE AND TARGET Luam::luam)
    get_target_property(is_installed Luam::luam IMPORTED)
    if(is_installed OR NOT CMAKE_CROSSCOMPILING)
      set(${result} "$<TARGET_FILE:Luam::luam>" PARENT_SCOPE)
      return()
    endif()
  endif()
  find_program(LUAM_EXECUTABLE luam NO_CMAKE_FIND_ROOT_PATH DOC "A luam for the build machine")
  if(NOT LUAM_EXECUTABLE)
    message(FATAL_ERROR
      "Cross-compiling needs a luam that runs here: put it on the PATH, or set LUAM_EXECUTABLE")
  endif()
  set(${result} "${LUAM_EXECUTABLE}" PARENT_SCOPE)
endfunction()

# Sets `includes` and `libraries` for `lua`: a pkg-config name, a version, or a CMake target.
function(_luam_find_lua lua includes libraries)
  if(TARGET "${lua}")
    set(${includes} "$<TARGET_PROPERTY:${lua},INTERFACE_INCLUDE_DIRECTORIES>" PARENT_SCOPE)
    set(${libraries} "${lua}" PARENT_SCOPE)
    return()
  endif()
  find_package(PkgConfig REQUIRED QUIET)
  string(MAKE_C_IDENTIFIER "LUAM_LUA_${lua}" found)
  if(lua MATCHES "^(lua)?5\\.([0-9])$")
    set(minor ${CMAKE_MATCH_2})
    pkg_search_module(${found} QUIET lua5.${minor} lua-5.${minor} lua5${minor} lua)
    if(NOT ${found}_VERSION MATCHES "^5\\.${minor}")
      unset(${found}_FOUND CACHE) # plain "lua" is another version; look again next time
    endif()
  else()
    pkg_search_module(${found} QUIET "${lua}")
  endif()
  if(NOT ${found}_FOUND)
    message(FATAL_ERROR "pkg-config does not know the Lua '${lua}'. Install its development "
      "package, or give the option LUA a name from 'pkg-config --list-all'.")
  endif()
  set(${includes} "${${found}_INCLUDE_DIRS}" PARENT_SCOPE)
  set(${libraries} "${${found}_LINK_LIBRARIES}" PARENT_SCOPE)
endfunction()

# Sets `result` to luam's flags for the MACROS and MACRO_PATH options.
function(_luam_macro_flags result macros macro_path)
  set(flags "")
  foreach(folder IN LISTS macro_path CMAKE_CURRENT_SOURCE_DIR)
    cmake_path(ABSOLUTE_PATH folder NORMALIZE)
    list(APPEND flags -I "${folder}")
  endforeach()
  foreach(module IN LISTS macros)
    if(module MATCHES "\\.lua$")
      cmake_path(ABSOLUTE_PATH module NORMALIZE)
      cmake_path(GET module PARENT_PATH folder)
      cmake_path(GET module STEM module)
      list(APPEND flags -I "${folder}")
    endif()
    list(APPEND flags -l "${module}")
  endforeach()
  set(${result} "${flags}" PARENT_SCOPE)
endfunction()

# Sets `result` to a folder for the files of `stem` that no other source of the target has.
function(_luam_claim_folder result target stem)
  get_property(taken TARGET ${target} PROPERTY _LUAM_FOLDERS)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}.luam/${stem}")
  while(folder IN_LIST taken)
    string(APPEND folder "_")
  endwhile()
  set_property(TARGET ${target} APPEND PROPERTY _LUAM_FOLDERS "${folder}")
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

# Adds the rule for one source. Sets `c_file`, and appends what must be built to `steps`.
function(_luam_generate target source flags stubs)
  cmake_path(GET source FILENAME name)
  string(REGEX REPLACE "\\.(l\\.c|lc)$" "" stem "${name}")
  _luam_claim_folder(folder ${target} "${stem}")
  _luam_find_executable(luam)
  set(c_file "${folder}/${stem}.c")
  set(header "${folder}/${stem}.h")
  if(stubs)
    list(APPEND flags --stubs "${stubs}")
  endif()

  # The step runs again when something in `watched` goes missing or changes.
  if(CMAKE_GENERATOR MATCHES "Ninja")
    # Ninja reruns a step whose output is absent, so the header cannot be one. It is an alias of
    # a file that changes with it. Naming it as an input too would be a cycle: watch its folder.
    add_custom_command(OUTPUT "${header}" DEPENDS "${folder}.exports")
    list(APPEND steps "${header}")
    set(watched "${folder}")
  else()
    set(watched "${c_file}" "${header}" ${stubs})
  endif()

  add_custom_command(
    OUTPUT "${folder}.stamp"
    BYPRODUCTS "${c_file}" "${folder}.exports" ${stubs}
    COMMAND "${CMAKE_COMMAND}" "-DLUAM=${luam}" "-DFLAGS=${flags}" "-DSOURCE=${source}"
            "-DFOLDER=${folder}" "-DSTEM=${stem}" "-DSTUBS=${stubs}" "-DWATCHED=${watched}"
            -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/LuamGenerate.cmake"
    DEPENDS "${source}" "${luam}"
    DEPFILE "${folder}.d"
    COMMENT "Generating ${stem}.c from ${name}"
    VERBATIM)
  set_property(TARGET ${target} APPEND PROPERTY ADDITIONAL_CLEAN_FILES "${header}")
  set_property(TARGET ${target} APPEND PROPERTY LUAM_HEADERS "${header}")
  set_source_files_properties("${c_file}" TARGET_DIRECTORY ${target} PROPERTIES GENERATED TRUE)
  set(c_file "${c_file}" PARENT_SCOPE)
  set(steps ${steps} "${folder}.stamp" PARENT_SCOPE)
endfunction()

# Sets `result` to the source that the stubs describe: the first that has a module.
function(_luam_stubs_source result sources)
  list(FILTER sources INCLUDE REGEX "\\.(l\\.c|lc)$")
  list(SUBLIST sources 0 1 chosen)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source OUTPUT_VARIABLE path)
    if(EXISTS "${path}")
      file(STRINGS "${path}" lines REGEX "^[a-z \t]*module[ \t]*\"" LIMIT_COUNT 1)
      if(lines)
        set(chosen "${source}")
        break()
      endif()
    endif()
  endforeach()
  set(${result} "${chosen}" PARENT_SCOPE)
endfunction()

# Sets `result` to the file for the STUBS option of the caller's parsed arguments, or to "".
# The default is not beside the module, where `require` would load it instead.
function(_luam_stubs_file result name)
  set(file "${arg_STUBS}")
  if("STUBS" IN_LIST arg_KEYWORDS_MISSING_VALUES OR file MATCHES "^(ON|TRUE|YES|1)$")
    string(REPLACE "." "/" path "${name}")
    set(file "stubs/${path}.lua")
  endif()
  if(file)
    cmake_path(ABSOLUTE_PATH file BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
  else()
    set(file "")
  endif()
  set(${result} "${file}" PARENT_SCOPE)
endfunction()

# Adds `sources` to the target, with the caller's parsed MACROS and MACRO_PATH.
# Unless `scope` is INTERFACE, the C is compiled once, and whatever links the target finds its exports.
function(_luam_add_sources target scope sources stubs)
  get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
  if(NOT "C" IN_LIST languages)
    message(FATAL_ERROR "luam generates C: add C to the languages in project()")
  endif()
  _luam_macro_flags(flags "${arg_MACROS}" "${arg_MACRO_PATH}")
  string(REPLACE "PUBLIC" "PRIVATE" compiled_in ${scope})
  string(REPLACE "PRIVATE" "PUBLIC" exported_to ${scope})
  set(stubs_source "")
  if(stubs)
    _luam_stubs_source(stubs_source "${sources}")
  endif()
  set(steps "")
  foreach(source IN LISTS sources)
    if(NOT source MATCHES "\\.(l\\.c|lc)$")
      target_sources(${target} ${compiled_in} "${source}")
      continue()
    endif()
    set(own_stubs "")
    if(source STREQUAL stubs_source)
      set(own_stubs "${stubs}")
    endif()
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    _luam_generate(${target} "${source}" "${flags}" "${own_stubs}")
    cmake_path(GET c_file PARENT_PATH generated_folder)
    cmake_path(GET source PARENT_PATH source_folder)
    target_sources(${target} ${compiled_in} "$<BUILD_INTERFACE:${c_file}>")
    target_include_directories(${target} ${exported_to} "$<BUILD_INTERFACE:${generated_folder}>")
    # Its #include "..." lines mean the folder where it was written.
    target_include_directories(${target} ${scope} "$<BUILD_INTERFACE:${source_folder}>")
  endforeach()
  if(steps)
    # As a target of their own, the steps all finish before anything is compiled.
    set(generator ${target}_luam)
    while(TARGET ${generator})
      string(APPEND generator "_")
    endwhile()
    add_custom_target(${generator} DEPENDS ${steps})
    add_dependencies(${target} ${generator})
  endif()
endfunction()

# luam_target_sources(<target> {PRIVATE|PUBLIC|INTERFACE} <source>...
#                     [LUA <name>] [MACROS <module>...] [MACRO_PATH <folder>...] [STUBS [<file>]])
function(luam_target_sources target)
  cmake_parse_arguments(PARSE_ARGV 1 arg
    "" "LUA;STUBS" "PRIVATE;PUBLIC;INTERFACE;MACROS;MACRO_PATH")
  if(NOT TARGET ${target})
    message(FATAL_ERROR "luam_target_sources: '${target}' is not a target; add it first")
  elseif(DEFINED arg_UNPARSED_ARGUMENTS OR NOT (arg_PRIVATE OR arg_PUBLIC OR arg_INTERFACE))
    message(FATAL_ERROR "Write luam_target_sources(${target} PRIVATE file.lc ...)")
  endif()
  _luam_stubs_file(stubs ${target})
  foreach(scope PRIVATE PUBLIC INTERFACE)
    if(NOT arg_${scope})
      continue()
    endif()
    _luam_add_sources(${target} ${scope} "${arg_${scope}}" "${stubs}")
    if(arg_${scope} MATCHES "\\.(l\\.c|lc)(;|$)")
      set(stubs "") # one rule writes them
    endif()
    if(arg_LUA)
      _luam_find_lua("${arg_LUA}" lua_includes lua_libraries)
      target_include_directories(${target} SYSTEM ${scope} ${lua_includes})
    endif()
  endforeach()
endfunction()

# Makes the target a file that `require(name)` finds from the output folder.
function(_luam_place_module target name)
  set(root "${CMAKE_LIBRARY_OUTPUT_DIRECTORY}")
  cmake_path(ABSOLUTE_PATH root BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  string(REPLACE "." "/" path "${name}")
  cmake_path(APPEND root "${path}" OUTPUT_VARIABLE path)
  cmake_path(GET path PARENT_PATH folder)
  cmake_path(GET path FILENAME file)
  # A generator expression stops CMake from adding a folder for each configuration.
  set_target_properties(${target} PROPERTIES
    PREFIX "" OUTPUT_NAME "${file}" DEBUG_POSTFIX "" LIBRARY_OUTPUT_DIRECTORY "$<1:${folder}>")
endfunction()

# luam_add_module(<name> SOURCES <source>... [LINK <library>...] [LUA <name>] [STATIC]
#                 [MACROS <module>...] [MACRO_PATH <folder>...] [STUBS [<file>]] [TARGET <target>])
function(luam_add_module name)
  cmake_parse_arguments(PARSE_ARGV 1 arg
    "STATIC" "LUA;STUBS;TARGET" "SOURCES;LINK;MACROS;MACRO_PATH")
  if(DEFINED arg_UNPARSED_ARGUMENTS OR NOT arg_SOURCES)
    message(FATAL_ERROR "Write luam_add_module(${name} SOURCES file.lc ...)")
  endif()
  set(target "${name}")
  if(arg_TARGET)
    set(target "${arg_TARGET}")
  elseif(name MATCHES "^(all|clean|help|install|preinstall|test|(edit|rebuild)_cache)$")
    set(target "${name}_module") # CMake keeps these names for itself
  endif()
  if(NOT arg_LUA)
    set(arg_LUA 5.4)
  endif()
  _luam_find_lua("${arg_LUA}" lua_includes lua_libraries)
  _luam_stubs_file(stubs "${name}")

  if(arg_STATIC)
    add_library(${target} STATIC)
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    set(scope PUBLIC)
  else()
    add_library(${target} MODULE)
    _luam_place_module(${target} "${name}")
    set(scope PRIVATE)
  endif()
  _luam_add_sources(${target} ${scope} "${arg_SOURCES}" "${stubs}")
  target_include_directories(${target} SYSTEM ${scope} ${lua_includes})
  target_link_libraries(${target} PRIVATE ${arg_LINK})

  # A module uses the Lua of the program that loads it; a second copy would corrupt the state.
  if(WIN32 OR CYGWIN)
    target_link_libraries(${target} PRIVATE ${lua_libraries})
  elseif(APPLE AND NOT arg_STATIC)
    target_link_options(${target} PRIVATE LINKER:-undefined,dynamic_lookup)
  endif()
endfunction()
