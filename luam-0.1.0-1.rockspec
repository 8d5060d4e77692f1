-- Install with `luarocks make` in a checkout or an unpacked source archive.
rockspec_format = "3.0"
package = "luam"
version = "0.1.0-1"
source = { url = "file://luam-0.1.0.tar.gz" }
description = {
  summary = "Macro preprocessor for C and Lua that generates Lua C modules",
  detailed = "Building needs CMake, and Lua 5.4 and LPeg where pkg-config finds them.",
  license = "MIT",
}

-- The executable embeds its own Lua, so it serves a tree of any version.
dependencies = { "lua >= 5.1" }

build = {
  type = "cmake",
  variables = {
    CMAKE_INSTALL_PREFIX = "$(PREFIX)",
    -- LuaRocks takes all that is under lib/ for C modules.
    CMAKE_INSTALL_LIBDIR = "share",
    LUAM_INSTALL_CMODULEDIR = "$(LIBDIR)",
    LUAM_INSTALL_LMODULEDIR = "$(LUADIR)",
    LUAM_INSTALL_LUA_INCDIR = "$(LUA_INCDIR)",
    LUAM_BUILD_TESTS = "OFF",
  },
  copy_directories = {},
}
