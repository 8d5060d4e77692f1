# What `cmake --install` and CPack deliver.
#
# The build folder gets the CMake package, luam.pc and the make rules too, laid out like a prefix,
# so that projects can be built against a luam that is not installed.
option(LUAM_INSTALL "Add luam's files to the install target" ${PROJECT_IS_TOP_LEVEL})
if(NOT LUAM_INSTALL)
  return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(LUAM_INSTALL_CMODULEDIR "${CMAKE_INSTALL_LIBDIR}/lua/5.4" CACHE STRING "Where macro.so goes")
set(LUAM_INSTALL_LMODULEDIR "${CMAKE_INSTALL_DATADIR}/lua/5.4" CACHE STRING "Where macro.lib goes")
set(LUAM_INSTALL_LUA_INCDIR "" CACHE PATH
  "Headers of the Lua that owns those two folders; macro.so is left out unless it is 5.4")

set(templates "${PROJECT_SOURCE_DIR}/templates")
set(cmake_rules LuamFunctions.cmake LuamFolders.cmake LuamCompiler.cmake LuamGenerate.cmake)
set(executable_name "luam${CMAKE_EXECUTABLE_SUFFIX}")

# Writes the CMake package and luam.pc into `output`, for a prefix with the given full paths.
function(luam_describe_prefix output bindir libdir datadir)
  file(RELATIVE_PATH executable_from_package "${libdir}/cmake/Luam" "${bindir}/${executable_name}")
  file(RELATIVE_PATH executable_from_pkgconfig "${libdir}/pkgconfig" "${bindir}/${executable_name}")
  file(RELATIVE_PATH rules_from_pkgconfig "${libdir}/pkgconfig" "${datadir}/luam/rules.mk")
  configure_file("${templates}/pkgconfig/luam.pc.in" "${output}/pkgconfig/luam.pc" @ONLY)
  configure_file("${templates}/cmake/LuamConfig.cmake.in"
    "${output}/cmake/Luam/LuamConfig.cmake" @ONLY)
  # luam runs on the build machine, so it suits a project for any architecture.
  write_basic_package_version_file("${output}/cmake/Luam/LuamConfigVersion.cmake"
    COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
  foreach(file IN LISTS cmake_rules)
    configure_file("${templates}/cmake/${file}" "${output}/cmake/Luam/" COPYONLY)
  endforeach()
endfunction()

luam_describe_prefix("${PROJECT_BINARY_DIR}/lib"
  "${PROJECT_BINARY_DIR}" "${PROJECT_BINARY_DIR}/lib" "${PROJECT_BINARY_DIR}/share")
configure_file("${templates}/make/rules.mk" "${PROJECT_BINARY_DIR}/share/luam/rules.mk" COPYONLY)

set(staged "${PROJECT_BINARY_DIR}/CMakeFiles/for-install")
luam_describe_prefix("${staged}"
  "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_DATADIR}")
file(MAKE_DIRECTORY "${staged}/bin")
foreach(alias luma luma-expand)
  file(CREATE_LINK "${executable_name}" "${staged}/bin/${alias}" SYMBOLIC)
  install(FILES "${staged}/bin/${alias}" TYPE BIN)
endforeach()

install(TARGETS luam RUNTIME)
install(DIRECTORY "${staged}/cmake" "${staged}/pkgconfig" TYPE LIB)
install(FILES "${templates}/make/rules.mk" DESTINATION "${CMAKE_INSTALL_DATADIR}/luam")
install(DIRECTORY "${templates}/editors" DESTINATION "${CMAKE_INSTALL_DATADIR}/luam")
install(FILES "${PROJECT_SOURCE_DIR}/docs/luam.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES "${templates}/completion/luam.bash" RENAME luam
  DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
install(FILES "${PROJECT_SOURCE_DIR}/LICENSE" TYPE DOC RENAME copyright)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs/" TYPE DOC FILES_MATCHING PATTERN "*.md")

# Expanded scripts need these at run time, in a Lua that may never load the engine.
install(DIRECTORY "${PROJECT_SOURCE_DIR}/cpre/lua/macro/lib"
  DESTINATION "${LUAM_INSTALL_LMODULEDIR}/macro")

set(is_for_lua_54 TRUE)
if(LUAM_INSTALL_LUA_INCDIR)
  file(STRINGS "${LUAM_INSTALL_LUA_INCDIR}/lua.h" is_for_lua_54 REGEX "LUA_VERSION_NUM[ \t]+504")
endif()
if(is_for_lua_54)
  install(TARGETS luam_module LIBRARY DESTINATION "${LUAM_INSTALL_CMODULEDIR}")
endif()

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The luam authors")
set(CPACK_PACKAGE_VENDOR "The luam authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Macro preprocessor for C and Lua")
set(CPACK_PACKAGE_DESCRIPTION
  "luam turns C with a few extra words into a Lua C module, and expands\nmacros written in Lua.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS lua-lpeg)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "liblua5.4-dev, lua5.4, pkg-config")

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME "luam-${PROJECT_VERSION}")
# CPack matches whole paths, so a checkout below a folder named "build" must not match itself.
string(REGEX REPLACE "[][.*+?^$()|\\]" "\\\\\\0" source_regex "${PROJECT_SOURCE_DIR}")
string(REGEX REPLACE "[][.*+?^$()|\\]" "\\\\\\0" binary_regex "${PROJECT_BINARY_DIR}")
set(CPACK_SOURCE_IGNORE_FILES "^${source_regex}/(\\.git|build|build[-.][^/]*)(/|$)"
  "^${source_regex}/.*\\.(deb|tar\\.gz|o|so)$" "^${source_regex}/(.*/)?_CPack_Packages/")
if(NOT PROJECT_BINARY_DIR STREQUAL PROJECT_SOURCE_DIR)
  cmake_path(IS_PREFIX PROJECT_SOURCE_DIR "${PROJECT_BINARY_DIR}" builds_inside_source)
  if(builds_inside_source)
    list(APPEND CPACK_SOURCE_IGNORE_FILES "^${binary_regex}(/|$)")
  endif()
endif()
include(CPack)
