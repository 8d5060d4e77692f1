// All that the engine needs from the operating system beyond ISO C. A port implements this header
// in one file beside posix.c.
//
// A function that fails returns false, NULL or a negative number, and sets errno. None raises a Lua
// error.
#ifndef LUAM_SYSTEM_H
#define LUAM_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
  LARGE_PAGE_BYTES = 2 * 1024 * 1024,
  PATH_BYTES = 4096, // the room for a path, with its zero byte
};

// Like realloc, for a block with `used` bytes in it. A large block gets large pages if it can.
void *system_resize_block(void *block, size_t used, size_t size);

// Files by name.

typedef enum FileKind {
  KIND_MISSING,
  KIND_REGULAR,
  KIND_FOLDER,
  KIND_OTHER, // such as a device or a pipe
} FileKind;

typedef struct FileFacts {
  FileKind kind;
  uintmax_t size;
  uintmax_t device, number; // no two files have both the same
} FileFacts;

FileFacts system_describe_path(const char *path);
bool system_make_folder(const char *path);
// Fills `target` with where `path` leads through symbolic links, even if nothing is there yet.
bool system_follow_links(const char *path, char target[PATH_BYTES]);
// Renames in one step, so that `target` is always either the old file or the new one.
bool system_replace(const char *temporary, const char *target);

// Open files.

typedef int Descriptor;
enum {
  NO_DESCRIPTOR = -1,
  STANDARD_INPUT,
  STANDARD_OUTPUT,
  STANDARD_ERROR,
};

// For a name such as /dev/stdout, the descriptor that is open already.
Descriptor system_descriptor_named(const char *path);
Descriptor system_open_to_read(const char *path);
Descriptor system_open_to_append(const char *path);
// Creates a file beside `target`, with that file's owner and permissions, and names it in `path`.
Descriptor system_create_temporary(const char *target, char path[PATH_BYTES]);
FileFacts system_describe(Descriptor file);
// Returns how many bytes it read: 0 at the end of the file.
ptrdiff_t system_read(Descriptor file, char *bytes, size_t room);
bool system_write_all(Descriptor file, const char *bytes, size_t length);
bool system_close(Descriptor file);

// Signals.

typedef struct Interrupts Interrupts;

// Calls `work`. Meanwhile an interrupt waits, and a closed pipe or a limit on a file's size makes
// the write fail instead of ending the process.
void system_run_undisturbed(void (*work)(void *context, const Interrupts *held), void *context);
// Within that work, lets interrupts through or holds them again.
void system_allow_interrupts(const Interrupts *held, bool allowed);

// The terminal.

typedef struct LineEditor {
  char *(*read_line)(const char *prompt); // the caller frees the line; NULL at the end
  int (*add_to_history)(const char *line);
} LineEditor;

bool system_is_terminal(Descriptor file);
bool system_load_line_editor(LineEditor *editor);

#endif
