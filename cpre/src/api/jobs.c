// Expanding a whole file.
#include "api/functions.h"

#include "api/arguments.h"
#include "api/getter.h"
#include "base/fields.h"
#include "emission/assembler.h"
#include "emission/emitter.h"
#include "expansion/expander.h"
#include "expansion/expansion.h"
#include "lexers/lua_lines.h"
#include "state/budget.h"
#include "state/diagnostics.h"

// The fields of the table that describes a job are left at these places on the stack.
enum {
  JOB = 1,
  RUN,
  NAME,
  TEXT,
  PATH
};

static void load_input(lua_State *L, Run *run) {
  const char *name = lua_tostring(L, NAME);
  Source *source = sources_add(L, &run->sources, name);
  const char *problem = lua_isnil(L, TEXT)
                            ? source_read_file(L, &run->sources, source, lua_tostring(L, PATH))
                            : source_set_text(L, &run->sources, source, check_span(L, TEXT));
  if (problem != NULL) {
    lua_pushfstring(L, "cannot read '%s': %s", name, problem);
    lua_error(L);
  }
  run_push_source(L, run, source);
}

static void copy_shebang(lua_State *L, Run *run) {
  Frame *file = &run->input.frames.items[0];
  if (run->syntax->language == LANGUAGE_LUA)
    file->previous = file->position = shebang_length(source_span(file->source));
  if (file->position > 0)
    emit_source(L, run, (Span){file->text, file->position}, file->source->base);
}

// Calls the BEGIN or END handler on top of the stack, as a macro with no name at the current place.
static void call_file_handler(lua_State *L, Run *run) {
  const Frame *file = &run->input.frames.items[0];
  const Token nameless = {.text = "", .at = file->source->base + (Place)file->position};
  run->input.last_read_origin = NULL;
  expansion_begin(L, run, &nameless, NO_PLACE);
  expansion_call(L, run);
  run->calling = NULL;
}

static void call_end_handlers(lua_State *L, Run *run) {
  const Buffer *text = &run->sources.all.items[0]->text;
  bool may_end_in_comment = text->count > 0 && ARRAY_LAST(*text) != '\n';
  for (;;) {
    lua_getfield(L, JOB, "next_end_handler");
    lua_call(L, 0, 1);
    if (lua_isnil(L, -1))
      return;
    call_file_handler(L, run);
    if (may_end_in_comment && input_current_frame(&run->input) != NULL) {
      run->output.cursor.must_break = true;
      may_end_in_comment = false;
    }
    expand_input(L, run);
  }
}

static int expand_job(lua_State *L) {
  Run *run = lua_touserdata(L, RUN);
  luaL_argexpected(L, lua_getfield(L, JOB, "name") == LUA_TSTRING, NAME, "string");
  lua_getfield(L, JOB, "text");
  lua_getfield(L, JOB, "path");
  load_input(L, run);
  push_input_getter(L, run);
  run->getter = luaL_ref(L, LUA_REGISTRYINDEX);
  copy_shebang(L, run);
  if (lua_getfield(L, JOB, "begin_handler") != LUA_TNIL)
    call_file_handler(L, run);
  expand_input(L, run);
  call_end_handlers(L, run);
  emit_last_lines(L, run);
  lua_getfield(L, JOB, "generated_name");
  lua_getfield(L, JOB, "prefix");
  assemble_output(L, run, luaL_checkstring(L, -2), check_span(L, -1));
  return 0;
}

// expand_file{name, text | path, language, lines, begin_handler, next_end_handler, generated_name,
//             prefix} -> run | nil, message, whether the input ran out
// With neither text nor path it reads standard input. `prefix` is read once expansion is over.
static int expand_file(lua_State *L) {
  Engine *engine = engine_of(L);
  luaL_checktype(L, JOB, LUA_TTABLE);
  lua_getfield(L, JOB, "language");
  const Language language = check_language(L, -1);
  const LineMode c_lines = boolean_field(L, JOB, "lines") ? LINES_C : LINES_FREE;
  lua_settop(L, JOB);
  if (engine->run != NULL)
    budget_refuse_deeper_nesting(L, current_run(L));
  Run *run = run_open(L, engine, language, language == LANGUAGE_C ? c_lines : LINES_LUA);
  push_error_explainer(L, run);
  lua_pushvalue(L, lua_upvalueindex(1));
  lua_pushcclosure(L, expand_job, 1);
  lua_pushvalue(L, JOB);
  lua_pushvalue(L, RUN);
  const int status = lua_pcall(L, 2, 0, RUN + 1);
  run_close(L, run);
  if (status == LUA_OK) {
    lua_settop(L, RUN);
    return 1;
  }
  lua_pushnil(L);
  lua_insert(L, -2);
  lua_pushboolean(L, run->input.ran_out);
  run_release(run);
  return 3;
}

// take_text(run) -> its result; this frees the run's memory, which Lua's collector does not see
static int take_text(lua_State *L) {
  Run *run = run_test(L, 1);
  luaL_argexpected(L, run != NULL && !run->open, 1, "finished expansion");
  luaL_Buffer text;
  luaL_buffinit(L, &text);
  for (size_t i = 0; i < run->output.result.count; i++)
    luaL_addlstring(&text, run->output.result.items[i].text, run->output.result.items[i].length);
  luaL_pushresult(&text);
  run_release(run);
  return 1;
}

static int is_expanding(lua_State *L) {
  lua_pushboolean(L, engine_of(L)->run != NULL);
  return 1;
}

// configure{language, colour, trace, tracebacks}
static int configure(lua_State *L) {
  Engine *engine = engine_of(L);
  luaL_checktype(L, 1, LUA_TTABLE);
  lua_getfield(L, 1, "language");
  engine->default_language = check_language(L, -1);
  engine->colour = boolean_field(L, 1, "colour");
  engine->trace = boolean_field(L, 1, "trace");
  engine->tracebacks = boolean_field(L, 1, "tracebacks");
  return 0;
}

// report(message) -> the full report of that error | nil
static int report(lua_State *L) {
  push_report(L, luaL_checkstring(L, 1));
  return 1;
}

const luaL_Reg run_functions[] = {
    {"expand_file", expand_file}, {"take_text", take_text}, {"is_expanding", is_expanding},
    {"configure", configure},     {"report", report},       {NULL, NULL},
};
