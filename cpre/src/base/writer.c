// The steps go from the likeliest to fail to the least: temporary files, then streams, which cannot
// be taken back, and last the renames.
#include "base/writer.h"

#include <errno.h>
#include <stdio.h>

enum {
  CHUNK_BYTES = 64 * 1024
};

// Short spans are gathered, and long ones are written from where they lie.
static bool write_contents(Descriptor descriptor, const OutputFile *file) {
  char gathered[CHUNK_BYTES];
  size_t used = 0;
  for (size_t i = 0; i < file->span_count; i++) {
    const Span span = file->spans[i];
    if (span.length > sizeof gathered - used) {
      if (!system_write_all(descriptor, gathered, used))
        return false;
      used = 0;
    }
    if (span.length <= sizeof gathered) {
      memcpy(gathered + used, span.text, span.length);
      used += span.length;
    } else if (!system_write_all(descriptor, span.text, span.length)) {
      return false;
    }
  }
  return system_write_all(descriptor, gathered, used);
}

static bool stream_continues_with(FILE *stream, Span span) {
  char chunk[CHUNK_BYTES];
  for (size_t offset = 0; offset < span.length; offset += sizeof chunk) {
    const size_t length = span.length - offset < sizeof chunk ? span.length - offset : sizeof chunk;
    if (fread(chunk, 1, length, stream) != length || memcmp(chunk, span.text + offset, length) != 0)
      return false;
  }
  return true;
}

bool output_file_is_current(const OutputFile *file) {
  uintmax_t size = 0;
  for (size_t i = 0; i < file->span_count; i++)
    size += file->spans[i].length;
  const FileFacts facts = system_describe_path(file->path);
  if (facts.kind != KIND_REGULAR || facts.size != size)
    return false;
  FILE *stream = fopen(file->path, "rb");
  if (stream == NULL)
    return false;
  bool same = true;
  for (size_t i = 0; same && i < file->span_count; i++)
    same = stream_continues_with(stream, file->spans[i]);
  (void)fclose(stream);
  return same;
}

// Closes the descriptor, and keeps the errno of whichever step failed first.
static bool write_and_close(Descriptor descriptor, const OutputFile *file) {
  const bool written = write_contents(descriptor, file);
  const int problem = errno;
  const bool closed = system_close(descriptor);
  if (!written)
    errno = problem;
  return written && closed;
}

static bool write_temporary(OutputFile *file) {
  const Descriptor descriptor = system_create_temporary(file->target, file->temporary);
  if (descriptor == NO_DESCRIPTOR) {
    file->temporary[0] = '\0';
    return false;
  }
  return write_and_close(descriptor, file);
}

// Opening a name such as /dev/fd/1 again would give another position in the file than the one that
// the shell goes on writing at.
static Descriptor open_descriptor_of(const OutputFile *file) {
  return file->path == NULL ? STANDARD_OUTPUT : system_descriptor_named(file->target);
}

static bool prepare(OutputFile *file) {
  if (file->path != NULL && !system_follow_links(file->path, file->target))
    return false;
  file->is_stream = open_descriptor_of(file) != NO_DESCRIPTOR;
  if (file->is_stream)
    return true;
  const FileKind kind = system_describe_path(file->path).kind;
  if (kind == KIND_FOLDER) {
    errno = EISDIR;
    return false;
  }
  file->is_stream = kind == KIND_OTHER;
  return file->is_stream || output_file_is_current(file) || write_temporary(file);
}

static bool write_stream(const OutputFile *file) {
  if (open_descriptor_of(file) != NO_DESCRIPTOR)
    return fflush(stdout) == 0 && write_contents(open_descriptor_of(file), file);
  const Descriptor descriptor = system_open_to_append(file->path);
  return descriptor != NO_DESCRIPTOR && write_and_close(descriptor, file);
}

static bool replace(OutputFile *file) {
  if (file->temporary[0] != '\0' && !system_replace(file->temporary, file->target))
    return false;
  file->temporary[0] = '\0';
  return true;
}

static OutputFile *first_to_fail(OutputFile *files, size_t count, bool (*step)(OutputFile *)) {
  for (size_t i = 0; i < count; i++) {
    if (!step(&files[i]))
      return &files[i];
  }
  return NULL;
}

static bool discard_temporary(OutputFile *file) {
  const int problem = errno;
  if (file->temporary[0] != '\0')
    (void)remove(file->temporary);
  errno = problem;
  return true;
}

typedef struct Transaction {
  OutputFile *files;
  size_t count;
  OutputFile *failed;
} Transaction;

// An interrupt waits while temporary files exist, so that it leaves none behind. The exception is
// the writing of streams, which may block for as long as their reader likes.
static void commit(void *context, const Interrupts *held) {
  Transaction *transaction = context;
  OutputFile *files = transaction->files;
  const size_t count = transaction->count;
  OutputFile *failed = first_to_fail(files, count, prepare);
  for (size_t i = 0; failed == NULL && i < count; i++) {
    if (!files[i].is_stream)
      continue;
    system_allow_interrupts(held, true);
    failed = write_stream(&files[i]) ? NULL : &files[i];
    system_allow_interrupts(held, false);
  }
  transaction->failed = failed != NULL ? failed : first_to_fail(files, count, replace);
  first_to_fail(files, count, discard_temporary);
}

const OutputFile *write_output_files(OutputFile *files, size_t count) {
  Transaction transaction = {files, count, NULL};
  system_run_undisturbed(commit, &transaction);
  return transaction.failed;
}
