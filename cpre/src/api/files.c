// Files: reading text, writing outputs, and the few questions that Lua's own library cannot ask.
#include "api/functions.h"

#include "api/arguments.h"
#include "base/writer.h"
#include "state/run.h"
#include "system/system.h"

#include <errno.h>

static int fail_on_file(lua_State *L, const char *action, const char *path, const char *problem) {
  lua_pushnil(L);
  if (path == NULL)
    lua_pushfstring(L, "cannot %s to standard output: %s", action, problem);
  else
    lua_pushfstring(L, "cannot %s '%s': %s", action, path, problem);
  return 2;
}

static const char *check_path(lua_State *L, int index) {
  const Span path = check_span(L, index);
  luaL_argcheck(L, strlen(path.text) == path.length, index, "a path cannot hold a zero byte");
  return path.text;
}

// Reads {path | false, text | run} on top of the stack. That table keeps both alive.
static void describe_file(lua_State *L, OutputFile *file, Span *text) {
  luaL_checktype(L, -1, LUA_TTABLE);
  const bool has_path = lua_rawgeti(L, -1, 1) == LUA_TSTRING;
  luaL_argexpected(L, has_path || lua_isboolean(L, -1), 1, "path");
  file->path = has_path ? check_path(L, -1) : NULL;
  file->temporary[0] = '\0';
  if (lua_rawgeti(L, -2, 2) == LUA_TSTRING) {
    *text = check_span(L, -1);
    file->spans = text;
    file->span_count = 1;
  } else {
    const Run *run = run_test(L, -1);
    luaL_argexpected(L, run != NULL, 1, "text");
    file->spans = run->output.result.items;
    file->span_count = run->output.result.count;
  }
  lua_pop(L, 2);
}

// write_files{ {path | false, text | run}, ... } -> true | nil, message
static int write_files(lua_State *L) {
  luaL_checktype(L, 1, LUA_TTABLE);
  const size_t count = lua_rawlen(L, 1);
  OutputFile *files = lua_newuserdatauv(L, count * sizeof(OutputFile), 0);
  Span *texts = lua_newuserdatauv(L, count * sizeof(Span), 0);
  for (size_t i = 0; i < count; i++) {
    lua_rawgeti(L, 1, (lua_Integer)i + 1);
    describe_file(L, &files[i], &texts[i]);
    lua_pop(L, 1);
  }
  const OutputFile *failed = write_output_files(files, count);
  if (failed != NULL)
    return fail_on_file(L, "write", failed->path, strerror(errno));
  lua_pushboolean(L, true);
  return 1;
}

// is_current{path, text | run} -> boolean
static int is_current(lua_State *L) {
  OutputFile file;
  Span text;
  lua_settop(L, 1);
  describe_file(L, &file, &text);
  lua_pushboolean(L, file.path != NULL && output_file_is_current(&file));
  return 1;
}

// identify(path) -> "file" | "folder" | "other", a string that only that file has; or nil
static int identify(lua_State *L) {
  static const char *const kinds[] = {
      [KIND_REGULAR] = "file", [KIND_FOLDER] = "folder", [KIND_OTHER] = "other"};
  const FileFacts facts = system_describe_path(check_path(L, 1));
  if (facts.kind == KIND_MISSING) {
    lua_pushnil(L);
    return 1;
  }
  lua_pushstring(L, kinds[facts.kind]);
  lua_pushfstring(L, "%I:%I", (lua_Integer)facts.device, (lua_Integer)facts.number);
  return 2;
}

// make_directory(path) -> true | nil, message
static int make_directory(lua_State *L) {
  const char *path = check_path(L, 1);
  if (!system_make_folder(path))
    return fail_on_file(L, "create", path, strerror(errno));
  lua_pushboolean(L, true);
  return 1;
}

// read_file(path) -> text, decoded as any input is | nil, message
static int read_file(lua_State *L) {
  const char *path = check_path(L, 1);
  Run *owner = run_new(L); // of the memory, in case of an error
  Source *source = sources_add(L, &owner->sources, path);
  const char *problem = source_read_file(L, &owner->sources, source, path);
  if (problem == NULL)
    lua_pushlstring(L, source->text.items, source->text.count);
  run_release(owner);
  return problem == NULL ? 1 : fail_on_file(L, "read", path, problem);
}

const luaL_Reg file_functions[] = {
    {"write_files", write_files},       {"is_current", is_current}, {"identify", identify},
    {"make_directory", make_directory}, {"read_file", read_file},   {NULL, NULL},
};
