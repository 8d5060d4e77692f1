# luam_add_module() and luam_target_sources(), as docs/building.md describes them.
#
# LuamGenerate.cmake runs luam on each source. luam leaves an unchanged output alone and makes a
# header only for a source with exports, so neither can tell the build tool that the step has run:
# a stamp file does.
if(CMAKE_VERSION VERSION_LESS 3.21)
  message(FATAL_ERROR "luam's build rules need CMake 3.21 or later")
endif()
cmake_policy(VERSION 3.21)
include("${CMAKE_CURRENT_LIST_DIR}/LuamFolders.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/LuamCompiler.cmake")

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

# Adds a rule that runs luam, and appends its stamp to the caller's `steps`.
#   _luam_add_step(<target> <step> <comment> SOURCE <source>... ARGUMENTS <argument>...
#                  MAKES <file>... [MAY_MAKE <file>...] [HEADER <file>])
function(_luam_add_step target step comment)
  cmake_parse_arguments(PARSE_ARGV 3 step "" "HEADER" "SOURCE;ARGUMENTS;MAKES;MAY_MAKE")
  _luam_find_executable(luam)
  _luam_describe_compiler(compiler ${target})
  set(outputs ${step_MAKES} ${step_MAY_MAKE})

  # The step runs again when something in `watched` goes missing or changes.
  if(NOT CMAKE_GENERATOR MATCHES "Ninja")
    set(watched ${outputs} ${step_HEADER})
  else()
    set(watched ${step_MAY_MAKE})
    if(step_HEADER)
      # Ninja reruns a step whose output is absent, so the header cannot be one. It is an alias of
      # a file that changes with it. Naming it as an input too would be a cycle: watch a link to it.
      add_custom_command(OUTPUT "${step_HEADER}" DEPENDS "${step}.exports")
      list(APPEND steps "${step_HEADER}")
      list(APPEND watched "${step}.link")
      list(APPEND step_MAKES "${step}.exports")
    endif()
  endif()

  add_custom_command(
    OUTPUT "${step}.stamp"
    BYPRODUCTS ${step_MAKES}
    COMMAND "${CMAKE_COMMAND}" "-DLUAM=${luam}" "-DARGUMENTS=${step_ARGUMENTS};${step_SOURCE}"
            "-DSOURCE=${step_SOURCE}" "-DHEADER=${step_HEADER}" "-DSTEP=${step}"
            "-DOUTPUTS=${outputs}" "-DWATCHED=${watched}" "-DCOMPILER=${compiler}"
            -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/LuamGenerate.cmake"
    DEPENDS ${step_SOURCE} "${luam}" "${compiler}"
    DEPFILE "${step}.d"
    COMMENT "${comment}"
    VERBATIM)
  set(steps ${steps} "${step}.stamp" PARENT_SCOPE)
endfunction()

# Adds the rule that makes `c_file` from `source`, and appends what must be built to `steps`.
# `stubs_file` and `docs_file` are the caller's.
function(_luam_generate target source c_file flags)
  string(REGEX REPLACE "c$" "h" header "${c_file}")
  set(makes "${c_file}")
  set(may_make "")
  foreach(kind stubs docs)
    if(NOT ${kind}_file)
      continue()
    endif()
    _luam_claim_description(own_file "${source}" "${${kind}_file}")
    if(own_file)
      list(APPEND flags --${kind} "${own_file}")
    endif()
    if(own_file STREQUAL ${kind}_file)
      list(APPEND makes "${own_file}")
    else()
      list(APPEND may_make ${own_file}) # if it has a module
    endif()
  endforeach()
  _luam_target_folder(top ${target})
  _luam_mirror(mirror "${source}")
  cmake_path(GET c_file FILENAME c_name)
  _luam_add_step(${target} "${top}/steps/${mirror}" "Generating ${c_name} from ${mirror}"
    SOURCE "${source}" MAKES ${makes} MAY_MAKE ${may_make} HEADER "${header}"
    ARGUMENTS -C ${flags} -o "${c_file}" --header "${header}")
  set_property(TARGET ${target} APPEND PROPERTY ADDITIONAL_CLEAN_FILES "${header}" ${may_make})
  set_property(TARGET ${target} APPEND PROPERTY LUAM_HEADERS "${header}")
  set_source_files_properties("${c_file}" TARGET_DIRECTORY ${target} PROPERTIES GENERATED TRUE)
  _luam_tell_debugger(${target} "${c_file}")
  set(steps ${steps} PARENT_SCOPE)
endfunction()

# Makes the target wait for `steps`. As a target of their own, they all finish before any compiling.
function(_luam_wait_for target steps)
  set(generator ${target}_luam)
  while(TARGET ${generator})
    string(APPEND generator "_")
  endwhile()
  add_custom_target(${generator} DEPENDS ${steps})
  add_dependencies(${target} ${generator})
endfunction()

# A description is the stubs or the reference of a module. This keeps its name `file` for the first
# of `sources` that has a module, unless another source has it.
function(_luam_reserve_description file sources)
  get_property(owner GLOBAL PROPERTY "_LUAM_OWNER ${file}")
  if(owner)
    return()
  endif()
  list(GET sources 0 owner)
  foreach(source IN LISTS sources)
    if(EXISTS "${source}")
      file(STRINGS "${source}" lines REGEX "^[a-z \t]*module[ \t]*\"" LIMIT_COUNT 1)
      if(lines)
        set(owner "${source}")
        break()
      endif()
    endif()
  endforeach()
  set_property(GLOBAL PROPERTY "_LUAM_OWNER ${file}" "${owner}")
endfunction()

# Sets `result` to the description of `source`: `file` if that name is kept for it, or else one beside
# that. The result is "" if another target with this source writes the file already.
function(_luam_claim_description result source file)
  cmake_path(GET file EXTENSION LAST_ONLY extension)
  cmake_path(GET source STEM stem)
  get_property(owner GLOBAL PROPERTY "_LUAM_OWNER ${file}")
  while(owner AND NOT owner STREQUAL source)
    cmake_path(GET file STEM LAST_ONLY name)
    cmake_path(REPLACE_FILENAME file "${name}-${stem}${extension}")
    get_property(owner GLOBAL PROPERTY "_LUAM_OWNER ${file}")
  endwhile()
  get_property(has_rule GLOBAL PROPERTY "_LUAM_HAS_RULE ${file}")
  set_property(GLOBAL PROPERTY "_LUAM_OWNER ${file}" "${source}")
  set_property(GLOBAL PROPERTY "_LUAM_HAS_RULE ${file}" TRUE)
  if(has_rule)
    set(file "")
  endif()
  set(${result} "${file}" PARENT_SCOPE)
endfunction()

# Sets `result` to the file for the caller's parsed `keyword`, STUBS or DOCS, or to "".
# The default is not beside the module, where `require` would load the stubs instead.
function(_luam_description_file result keyword name extension)
  set(file "${arg_${keyword}}")
  if(keyword IN_LIST arg_KEYWORDS_MISSING_VALUES OR file MATCHES "^(ON|TRUE|YES|1)$")
    string(REPLACE "." "/" path "${name}")
    string(TOLOWER "${keyword}" folder)
    set(file "${folder}/${path}${extension}")
  endif()
  if(file)
    cmake_path(ABSOLUTE_PATH file BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" NORMALIZE)
  else()
    set(file "")
  endif()
  set(${result} "${file}" PARENT_SCOPE)
endfunction()

# Sets `result` to the absolute paths of those of `sources` that go through luam.
function(_luam_own_sources result sources)
  list(FILTER sources INCLUDE REGEX "\\.(l\\.c|lc)$")
  set(paths "")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    list(APPEND paths "${source}")
  endforeach()
  list(REMOVE_DUPLICATES paths)
  set(${result} "${paths}" PARENT_SCOPE)
endfunction()

# Adds one luam source to the target, and appends what must be built to the caller's `steps`.
# Appends its folder to `hiding_folders` if a header there could hide a system header.
function(_luam_add_source target scope source flags)
  cmake_path(GET source FILENAME name)
  string(REGEX REPLACE "\\.(l\\.c|lc)$" "" stem "${name}")
  _luam_could_hide(could_hide "${source}" "${stem}")
  get_property(known TARGET ${target} PROPERTY _LUAM_SOURCES)
  list(FIND known "${source}" index)
  if(index EQUAL -1)
    set_property(TARGET ${target} APPEND PROPERTY _LUAM_SOURCES "${source}")
    _luam_claim_c_file(c_file ${target} "${source}" "${stem}" ${could_hide})
    _luam_generate(${target} "${source}" "${c_file}" "${flags}")
  else()
    get_property(c_files TARGET ${target} PROPERTY _LUAM_C_FILES)
    list(GET c_files ${index} c_file)
  endif()

  # Unless the scope is INTERFACE, the C is compiled once, and what links the target finds its exports.
  string(REPLACE "PUBLIC" "PRIVATE" compiled_in ${scope})
  string(REPLACE "PRIVATE" "PUBLIC" exported_to ${scope})
  target_sources(${target} ${compiled_in} "$<BUILD_INTERFACE:${c_file}>")
  _luam_target_folder(top ${target})
  _luam_folders_between(folders "${top}" "${c_file}")
  foreach(folder IN LISTS folders)
    _luam_search(${target} ${exported_to} ${could_hide} "${folder}")
  endforeach()
  _luam_is_system_header(is_system "${stem}.h")
  if(could_hide AND NOT is_system) # the source's own #include <...> may mean its own header
    string(REGEX REPLACE "c$" "h" header "${c_file}")
    _luam_search_last(${target} ${exported_to} "${header}")
  endif()

  cmake_path(GET source PARENT_PATH source_folder)
  if(could_hide AND EXISTS "${source_folder}/${stem}.h")
    set(hiding_folders ${hiding_folders} "${source_folder}" PARENT_SCOPE)
  endif()
  set(steps ${steps} PARENT_SCOPE)
endfunction()

# Adds `sources` to the target, with the caller's parsed MACROS, MACRO_PATH, STUBS and DOCS.
# The default files of the last two are named after `name`.
function(_luam_add_sources target scope sources name)
  get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
  if(NOT "C" IN_LIST languages)
    message(FATAL_ERROR "luam generates C: add C to the languages in project()")
  endif()
  _luam_macro_flags(flags "${arg_MACROS}" "${arg_MACRO_PATH}")
  _luam_own_sources(own_sources "${sources}")
  _luam_description_file(stubs_file STUBS "${name}" .lua)
  _luam_description_file(docs_file DOCS "${name}" .md)
  if(own_sources)
    foreach(file IN LISTS stubs_file docs_file)
      _luam_reserve_description("${file}" "${own_sources}")
    endforeach()
  endif()
  set(steps "")
  set(hiding_folders "")
  string(REPLACE "PUBLIC" "PRIVATE" compiled_in ${scope})
  foreach(source IN LISTS sources)
    _luam_own_sources(path "${source}")
    if(path)
      _luam_add_source(${target} ${scope} "${path}" "${flags}")
    else()
      target_sources(${target} ${compiled_in} "${source}")
    endif()
  endforeach()

  # A source's #include "..." lines mean the folder where it was written.
  list(TRANSFORM own_sources REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
  list(REMOVE_DUPLICATES folders)
  foreach(folder IN LISTS folders)
    set(quoted_only FALSE)
    if(folder IN_LIST hiding_folders)
      set(quoted_only TRUE)
    endif()
    _luam_search(${target} ${scope} ${quoted_only} "${folder}")
  endforeach()
  _luam_prefer_own_folders(${target})
  if(steps)
    _luam_wait_for(${target} "${steps}")
  endif()
endfunction()

# Adds the rule for the caller's parsed MERGE_HEADER, if there is one, which covers `sources`.
function(_luam_merge_header target scope sources)
  _luam_own_sources(sources "${sources}")
  if("MERGE_HEADER" IN_LIST arg_KEYWORDS_MISSING_VALUES OR (arg_MERGE_HEADER AND NOT sources))
    message(FATAL_ERROR "MERGE_HEADER of '${target}' needs a file's name, and .lc files to merge")
  elseif(NOT arg_MERGE_HEADER)
    return()
  endif()
  set(top "${CMAKE_CURRENT_BINARY_DIR}")
  cmake_path(ABSOLUTE_PATH arg_MERGE_HEADER BASE_DIRECTORY "${top}" NORMALIZE OUTPUT_VARIABLE header)
  cmake_path(GET header FILENAME name)
  _luam_macro_flags(flags "${arg_MACROS}" "${arg_MACRO_PATH}")

  # Targets with the same sources, such as a static and a shared library, share the rule.
  get_property(owner GLOBAL PROPERTY "_LUAM_OWNER ${header}")
  string(MD5 key "${header}")
  if(NOT owner)
    _luam_target_folder(folder ${target})
    set(steps "")
    # CMake's Makefiles never forget what a step once read, so other sources get another step.
    string(MD5 step "${header};${sources}")
    _luam_add_step(${target} "${folder}/steps/${step}" "Merging exports into ${name}"
      SOURCE ${sources} MAKES "${header}" ARGUMENTS ${flags} --merge-header "${header}")
    add_custom_target(luam_merge_${key} DEPENDS ${steps})
    set_property(GLOBAL PROPERTY "_LUAM_OWNER ${header}" "${flags};${sources}")
  elseif(NOT owner STREQUAL "${flags};${sources}")
    message(FATAL_ERROR "${header} is already merged from other sources, or with other macros")
  endif()
  add_dependencies(${target} luam_merge_${key})
  set_property(TARGET ${target} APPEND PROPERTY LUAM_MERGED_HEADER "${header}")

  # include/shapes/api.h is found as "api.h" and as "shapes/api.h", before any source's own header.
  _luam_folders_between(folders "${top}" "${header}")
  if(NOT folders)
    cmake_path(GET header PARENT_PATH folders)
  endif()
  _luam_is_system_header(quoted_only "${header}")
  foreach(folder IN LISTS folders)
    _luam_search(${target} ${scope} ${quoted_only} "${folder}" BEFORE)
  endforeach()
endfunction()

# luam_target_sources(<target> {PRIVATE|PUBLIC|INTERFACE} <source>...
#                     [LUA <name>] [MACROS <module>...] [MACRO_PATH <folder>...] [STUBS [<file>]]
#                     [DOCS [<file>]] [MERGE_HEADER <file>])
function(luam_target_sources target)
  cmake_parse_arguments(PARSE_ARGV 1 arg
    "" "LUA;STUBS;DOCS;MERGE_HEADER" "PRIVATE;PUBLIC;INTERFACE;MACROS;MACRO_PATH")
  if(NOT TARGET ${target})
    message(FATAL_ERROR "luam_target_sources: '${target}' is not a target; add it first")
  elseif(DEFINED arg_UNPARSED_ARGUMENTS OR NOT (arg_PRIVATE OR arg_PUBLIC OR arg_INTERFACE))
    message(FATAL_ERROR "Write luam_target_sources(${target} PRIVATE file.lc ...)")
  endif()
  foreach(scope PRIVATE PUBLIC INTERFACE)
    if(NOT arg_${scope})
      continue()
    endif()
    _luam_add_sources(${target} ${scope} "${arg_${scope}}" ${target})
    if(arg_LUA)
      _luam_find_lua("${arg_LUA}" lua_includes lua_libraries)
      target_include_directories(${target} SYSTEM ${scope} ${lua_includes})
    endif()
  endforeach()
  set(scope INTERFACE)
  if(arg_PRIVATE OR arg_PUBLIC)
    set(scope PUBLIC)
  endif()
  _luam_merge_header(${target} ${scope} "${arg_PRIVATE};${arg_PUBLIC};${arg_INTERFACE}")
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
#                 [MACROS <module>...] [MACRO_PATH <folder>...] [STUBS [<file>]] [TARGET <target>]
#                 [DOCS [<file>]] [MERGE_HEADER <file>])
function(luam_add_module name)
  cmake_parse_arguments(PARSE_ARGV 1 arg
    "STATIC" "LUA;STUBS;DOCS;TARGET;MERGE_HEADER" "SOURCES;LINK;MACROS;MACRO_PATH")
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

  if(arg_STATIC)
    add_library(${target} STATIC)
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    set(scope PUBLIC)
  else()
    add_library(${target} MODULE)
    _luam_place_module(${target} "${name}")
    set(scope PRIVATE)
  endif()
  _luam_add_sources(${target} ${scope} "${arg_SOURCES}" "${name}")
  _luam_merge_header(${target} PUBLIC "${arg_SOURCES}")
  target_include_directories(${target} SYSTEM ${scope} ${lua_includes})
  target_link_libraries(${target} PRIVATE ${arg_LINK})

  # A module uses the Lua of the program that loads it; a second copy would corrupt the state.
  if(WIN32 OR CYGWIN)
    target_link_libraries(${target} PRIVATE ${lua_libraries})
  elseif(APPLE AND NOT arg_STATIC)
    target_link_options(${target} PRIVATE LINKER:-undefined,dynamic_lookup)
  endif()
endfunction()
