// The one writer of output files. Whatever happens, each file is whole: the old one or the new one.
#ifndef LUAM_WRITER_H
#define LUAM_WRITER_H

#include "base/memory.h"
#include "system/system.h"

typedef struct OutputFile {
  const char *path; // NULL for standard output
  const Span *spans;
  size_t span_count;
  // The rest is the writer's.
  bool is_stream;             // a device or pipe, which is written to rather than replaced
  char target[PATH_BYTES];    // where `path` leads, through any symbolic links
  char temporary[PATH_BYTES]; // empty if there is none
} OutputFile;

// Whether the file exists with exactly these contents.
bool output_file_is_current(const OutputFile *file);

// Writes all the files that differ or, as far as a file system allows, none. On failure returns the
// file that could not be written, with errno set. It never raises a Lua error.
const OutputFile *write_output_files(OutputFile *files, size_t count);

#endif
