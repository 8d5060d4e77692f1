// The steps go from the likeliest to fail to the least: temporary files, then streams, which cannot
// be taken back, and last the renames.
#include "writer.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
  CHUNK_BYTES = 64 * 1024,
  MAX_LINKS_FOLLOWED = 40,
  NO_DESCRIPTOR = -1,
  ALL_PERMISSIONS = 07777,
  NEW_FILE_PERMISSIONS = 0666,
};

static bool write_all(int descriptor, const char *text, size_t length) {
  while (length > 0) {
    const ssize_t written = write(descriptor, text, length);
    if (written < 0 && errno != EINTR)
      return false;
    if (written > 0) {
      text += written;
      length -= (size_t)written;
    }
  }
  return true;
}

// Short spans are gathered, and long ones are written from where they lie.
static bool write_contents(int descriptor, const OutputFile *file) {
  char gathered[CHUNK_BYTES];
  size_t used = 0;
  for (size_t i = 0; i < file->span_count; i++) {
    const Span span = file->spans[i];
    if (span.length > sizeof gathered - used) {
      if (!write_all(descriptor, gathered, used))
        return false;
      used = 0;
    }
    if (span.length <= sizeof gathered) {
      memcpy(gathered + used, span.text, span.length);
      used += span.length;
    } else if (!write_all(descriptor, span.text, span.length)) {
      return false;
    }
  }
  return write_all(descriptor, gathered, used);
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
  struct stat status;
  if (stat(file->path, &status) != 0 || !S_ISREG(status.st_mode) ||
      (uintmax_t)status.st_size != size)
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

// Puts in `path` the name `name` in the folder of `beside`.
static bool name_beside(char *path, const char *beside, const char *name) {
  const char *slash = strrchr(beside, '/');
  const size_t folder_length = slash == NULL || name[0] == '/' ? 0 : (size_t)(slash + 1 - beside);
  const size_t name_size = strlen(name) + 1;
  if (folder_length + name_size > PATH_MAX) {
    errno = ENAMETOOLONG;
    return false;
  }
  memmove(path, beside, folder_length);
  memcpy(path + folder_length, name, name_size);
  return true;
}

// The open descriptor that `path` names, or NO_DESCRIPTOR. Opening such a name again would give
// another position in the file than the one that the shell goes on writing at.
static int descriptor_named(const char *path) {
  static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
  if (strcmp(path, "/dev/stdout") == 0)
    return STDOUT_FILENO;
  if (strcmp(path, "/dev/stderr") == 0)
    return STDERR_FILENO;
  for (size_t i = 0; i < COUNT_OF(folders); i++) {
    if (strncmp(path, folders[i], strlen(folders[i])) != 0)
      continue;
    const char *digits = path + strlen(folders[i]);
    char *end = NULL;
    const long number = strtol(digits, &end, 10);
    if (end > digits && *end == '\0' && number >= 0 && number <= INT_MAX)
      return (int)number;
  }
  return NO_DESCRIPTOR;
}

// Unlike realpath, this also follows a link to a file that does not exist yet.
static bool find_target(OutputFile *file) {
  if (!name_beside(file->target, "", file->path))
    return false;
  for (int links = 0; links < MAX_LINKS_FOLLOWED; links++) {
    char link[PATH_MAX];
    const ssize_t length = readlink(file->target, link, sizeof link - 1);
    if (length < 0 || descriptor_named(file->target) != NO_DESCRIPTOR)
      return true;
    link[length] = '\0';
    if (!name_beside(file->target, file->target, link))
      return false;
  }
  errno = ELOOP;
  return false;
}

static bool take_permissions(int descriptor, const struct stat *former) {
  if (former == NULL) {
    const mode_t mask = umask(0);
    umask(mask);
    return fchmod(descriptor, NEW_FILE_PERMISSIONS & ~mask) == 0;
  }
  // Only root may give a file away, but others may at least keep its group.
  if (fchown(descriptor, former->st_uid, former->st_gid) != 0 &&
      fchown(descriptor, (uid_t)-1, former->st_gid) != 0)
    errno = 0;
  return fchmod(descriptor, former->st_mode & ALL_PERMISSIONS) == 0;
}

// Closes the descriptor, and keeps the errno of whichever step failed first.
static bool close_after(bool succeeded, int descriptor) {
  const int problem = errno;
  const bool closed = close(descriptor) == 0;
  if (!succeeded)
    errno = problem;
  return succeeded && closed;
}

static bool write_temporary(OutputFile *file, const struct stat *former) {
  if (!name_beside(file->temporary, file->target, ".luam-XXXXXX"))
    return false;
  const int descriptor = mkstemp(file->temporary);
  if (descriptor < 0) {
    file->temporary[0] = '\0';
    return false;
  }
  // A file system without permissions refuses them, and the contents matter more.
  (void)take_permissions(descriptor, former);
  return close_after(write_contents(descriptor, file), descriptor);
}

static int descriptor_of(const OutputFile *file) {
  return file->path == NULL ? STDOUT_FILENO : descriptor_named(file->target);
}

static bool prepare(OutputFile *file) {
  if (file->path != NULL && !find_target(file))
    return false;
  file->is_stream = descriptor_of(file) != NO_DESCRIPTOR;
  if (file->is_stream)
    return true;
  struct stat status;
  if (stat(file->path, &status) != 0)
    return write_temporary(file, NULL);
  if (S_ISDIR(status.st_mode)) {
    errno = EISDIR;
    return false;
  }
  file->is_stream = !S_ISREG(status.st_mode);
  return file->is_stream || output_file_is_current(file) || write_temporary(file, &status);
}

static bool write_stream(const OutputFile *file) {
  if (descriptor_of(file) != NO_DESCRIPTOR)
    return fflush(stdout) == 0 && write_contents(descriptor_of(file), file);
  const int descriptor = open(file->path, O_WRONLY | O_APPEND | O_CLOEXEC);
  return descriptor >= 0 && close_after(write_contents(descriptor, file), descriptor);
}

static bool replace(OutputFile *file) {
  if (file->temporary[0] != '\0' && rename(file->temporary, file->target) != 0)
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
    (void)unlink(file->temporary);
  errno = problem;
  return true;
}

// An interrupt waits while temporary files exist, so that it leaves none behind. The exception is
// the writing of streams, which may block for as long as their reader likes.
static OutputFile *write_with_interrupts_held(OutputFile *files, size_t count) {
  sigset_t interrupts;
  sigset_t former;
  sigemptyset(&interrupts);
  sigaddset(&interrupts, SIGINT);
  sigaddset(&interrupts, SIGTERM);
  sigaddset(&interrupts, SIGHUP);
  sigprocmask(SIG_BLOCK, &interrupts, &former);
  OutputFile *failed = first_to_fail(files, count, prepare);
  for (size_t i = 0; failed == NULL && i < count; i++) {
    if (!files[i].is_stream)
      continue;
    sigprocmask(SIG_SETMASK, &former, NULL);
    failed = write_stream(&files[i]) ? NULL : &files[i];
    sigprocmask(SIG_BLOCK, &interrupts, NULL);
  }
  if (failed == NULL)
    failed = first_to_fail(files, count, replace);
  first_to_fail(files, count, discard_temporary);
  sigprocmask(SIG_SETMASK, &former, NULL);
  return failed;
}

const OutputFile *write_output_files(OutputFile *files, size_t count) {
  // A closed pipe or a size limit must be an error to report, not a signal that ends the process.
  const struct sigaction ignore = {.sa_handler = SIG_IGN};
  struct sigaction on_closed_pipe;
  struct sigaction on_size_limit;
  sigaction(SIGPIPE, &ignore, &on_closed_pipe);
  sigaction(SIGXFSZ, &ignore, &on_size_limit);
  const OutputFile *failed = write_with_interrupts_held(files, count);
  sigaction(SIGPIPE, &on_closed_pipe, NULL);
  sigaction(SIGXFSZ, &on_size_limit, NULL);
  return failed;
}
