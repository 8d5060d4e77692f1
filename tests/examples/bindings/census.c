// Shows that each destructor runs exactly once. The linker's --wrap sends the bindings' calls
// through here, and giving back a handle that is not out ends the program.
#include <dirent.h>
#include <expat.h>
#include <sqlite3.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum {
  MAX_HANDLES = 100000
};

static struct {
  const char *kind;
  uintptr_t handle;
} out[MAX_HANDLES];
static int out_count;

static void take(const char *kind, uintptr_t handle) {
  if (out_count == MAX_HANDLES)
    abort();
  if (handle) {
    out[out_count].kind = kind;
    out[out_count++].handle = handle;
  }
}

static void give_back(const char *kind, uintptr_t handle) {
  for (int i = out_count - 1; i >= 0; i--) {
    if (out[i].handle == handle) {
      out[i] = out[--out_count];
      return;
    }
  }
  if (handle) {
    fprintf(stderr, "a %s was released twice\n", kind);
    abort();
  }
}

__attribute__((constructor)) static void begin(void) {
  sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0); // its own pool would hide a use after free
}

__attribute__((destructor)) static void settle(void) {
  for (int i = 0; i < out_count; i++)
    fprintf(stderr, "a %s was never released\n", out[i].kind);
  if (out_count > 0)
    abort();
}

// Declares both names that --wrap gives a function, and starts the definition of ours.
#define WRAP(type, name, ...)                                                                      \
  type __real_##name(__VA_ARGS__);                                                                 \
  type __wrap_##name(__VA_ARGS__)

WRAP(int, sqlite3_open_v2, const char *path, sqlite3 **connection, int flags, const char *vfs) {
  const int status = __real_sqlite3_open_v2(path, connection, flags, vfs);
  take("connection", (uintptr_t)*connection);
  return status;
}

WRAP(int, sqlite3_close_v2, sqlite3 *connection) {
  give_back("connection", (uintptr_t)connection);
  if (connection && sqlite3_next_stmt(connection, NULL)) {
    fprintf(stderr, "a connection was closed before its statements\n");
    abort();
  }
  return __real_sqlite3_close_v2(connection);
}

WRAP(int, sqlite3_prepare_v2, sqlite3 *connection, const char *sql, int size,
     sqlite3_stmt **statement, const char **rest) {
  const int status = __real_sqlite3_prepare_v2(connection, sql, size, statement, rest);
  take("statement", (uintptr_t)*statement);
  return status;
}

WRAP(int, sqlite3_finalize, sqlite3_stmt *statement) {
  give_back("statement", (uintptr_t)statement);
  return __real_sqlite3_finalize(statement);
}

WRAP(XML_Parser, XML_ParserCreate, const XML_Char *encoding) {
  XML_Parser parser = __real_XML_ParserCreate(encoding);
  take("parser", (uintptr_t)parser);
  return parser;
}

WRAP(XML_Parser, XML_ParserCreateNS, const XML_Char *encoding, XML_Char separator) {
  XML_Parser parser = __real_XML_ParserCreateNS(encoding, separator);
  take("parser", (uintptr_t)parser);
  return parser;
}

WRAP(void, XML_ParserFree, XML_Parser parser) {
  give_back("parser", (uintptr_t)parser);
  __real_XML_ParserFree(parser);
}

WRAP(DIR *, opendir, const char *path) {
  DIR *folder = __real_opendir(path);
  take("folder", (uintptr_t)folder);
  return folder;
}

WRAP(int, closedir, DIR *folder) {
  give_back("folder", (uintptr_t)folder);
  return __real_closedir(folder);
}

// Descriptors count from 1 here, so that a failure is 0.
WRAP(int, open64, const char *path, int flags, unsigned mode) {
  const int descriptor = __real_open64(path, flags, mode);
  take("descriptor", (uintptr_t)(descriptor + 1));
  return descriptor;
}

WRAP(int, close, int descriptor) {
  give_back("descriptor", (uintptr_t)(descriptor + 1));
  return __real_close(descriptor);
}
