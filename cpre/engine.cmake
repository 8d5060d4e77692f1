# Builds the luam executable, and macro.so for a stock Lua 5.4.

find_package(PkgConfig REQUIRED)
pkg_search_module(LUAM_LUA REQUIRED IMPORTED_TARGET lua5.4 lua-5.4 lua54 lua>=5.4)
# Without an entry for LPeg, luam requires it from package.cpath when a macro first needs it.
pkg_search_module(LUAM_LPEG QUIET IMPORTED_TARGET lua5.4-lpeg)

function(luam_set_c_options target)
  set_target_properties(${target} PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF
                                             C_VISIBILITY_PRESET hidden)
  target_compile_definitions(${target} PRIVATE LUAM_VERSION="${PROJECT_VERSION}")
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/cpre/src")
  target_include_directories(${target} SYSTEM PRIVATE ${LUAM_LUA_INCLUDE_DIRS})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wmissing-prototypes
                                           $<$<BOOL:${LUAM_WARNINGS_AS_ERRORS}>:-Werror>)
  if(LUAM_SANITIZE OR LUAM_FUZZ)
    target_compile_options(${target} PRIVATE -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_compile_definitions(${target} PRIVATE LUAM_SANITIZE)
    target_link_options(${target} PRIVATE -fsanitize=address,undefined)
  endif()
endfunction()

# Only those who work on luam add files to it, so other projects' builds are spared the check.
if(luam_is_top_level)
  set(luam_watch_folders CONFIGURE_DEPENDS)
endif()

# The Lua half and the templates become a C file.
add_executable(luam_embed cpre/embed/host.c)
luam_set_c_options(luam_embed)
target_link_libraries(luam_embed PRIVATE PkgConfig::LUAM_LUA)

file(GLOB_RECURSE luam_embedded_files ${luam_watch_folders} RELATIVE "${PROJECT_SOURCE_DIR}"
     cpre/lua/*.lua lc/*.lua export/*.lua templates/*.tmpl)
add_custom_command(
  OUTPUT "${PROJECT_BINARY_DIR}/embedded.c"
  COMMAND luam_embed "${PROJECT_SOURCE_DIR}/cpre/embed/embed.lua" "${PROJECT_BINARY_DIR}/embedded.c"
          "${PROJECT_SOURCE_DIR}" "$<NOT:$<CONFIG:Debug,RelWithDebInfo>>" ${luam_embedded_files}
  DEPENDS luam_embed cpre/embed/embed.lua ${luam_embedded_files}
  COMMENT "Compiling the Lua half of luam"
  VERBATIM)

# The engine is every stage but the command. A port names its own file of system/ here.
file(GLOB luam_engine_sources ${luam_watch_folders} cpre/src/*/*.c)
list(FILTER luam_engine_sources EXCLUDE REGEX "/(command|system)/[^/]*$")
list(APPEND luam_engine_sources cpre/src/system/posix.c)
add_library(luam_engine OBJECT ${luam_engine_sources} "${PROJECT_BINARY_DIR}/embedded.c")
luam_set_c_options(luam_engine)
target_link_libraries(luam_engine PUBLIC ${CMAKE_DL_LIBS})
set_target_properties(luam_engine PROPERTIES POSITION_INDEPENDENT_CODE ON)

add_executable(luam cpre/src/command/main.c cpre/src/command/allocator.c cpre/src/command/options.c
                    cpre/src/command/terminal.c)
add_executable(Luam::luam ALIAS luam)
luam_set_c_options(luam)
target_link_libraries(luam PRIVATE luam_engine)
if(LUAM_LPEG_FOUND)
  target_compile_definitions(luam PRIVATE LUAM_LINKS_LPEG)
endif()

# With Lua and LPeg inside it, luam starts faster and can be copied to a machine that has neither.
find_library(LUAM_LUA_ARCHIVE liblua5.4.a HINTS ${LUAM_LUA_LIBDIR} NO_DEFAULT_PATH)
find_library(LUAM_LPEG_ARCHIVE liblua5.4-lpeg.a HINTS ${LUAM_LUA_LIBDIR} NO_DEFAULT_PATH)
if(LUAM_STATIC_LUA AND LUAM_LUA_ARCHIVE AND LUAM_LPEG_ARCHIVE)
  target_link_libraries(luam PRIVATE "${LUAM_LPEG_ARCHIVE}" "${LUAM_LUA_ARCHIVE}" m)
else()
  target_link_libraries(luam PRIVATE PkgConfig::LUAM_LUA
                                     $<TARGET_NAME_IF_EXISTS:PkgConfig::LUAM_LPEG>)
endif()
# C modules that scripts require then find Lua's functions in luam itself.
set_target_properties(luam PROPERTIES ENABLE_EXPORTS ON)
foreach(alias luma luma-expand)
  add_custom_command(TARGET luam POST_BUILD VERBATIM COMMAND "${CMAKE_COMMAND}" -E create_symlink
                     "$<TARGET_FILE_NAME:luam>" "$<TARGET_FILE_DIR:luam>/${alias}")
endforeach()

# Like any Lua module, it takes Lua's functions from the program that loads it.
add_library(luam_module MODULE cpre/src/command/library.c)
luam_set_c_options(luam_module)
target_link_libraries(luam_module PRIVATE luam_engine)
target_link_options(luam_module PRIVATE $<$<PLATFORM_ID:Darwin>:LINKER:-undefined,dynamic_lookup>)
set_target_properties(luam_module PROPERTIES PREFIX "" OUTPUT_NAME macro)
if(NOT luam_is_top_level)
  set_target_properties(luam_module PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
