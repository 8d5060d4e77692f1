// system.h for POSIX systems.
#define _XOPEN_SOURCE 700
#define _DEFAULT_SOURCE // for MADV_HUGEPAGE

#include "system/system.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
  MAX_LINKS_FOLLOWED = 40,
  ALL_PERMISSIONS = 07777,
  NEW_FILE_PERMISSIONS = 0666,
};

// On a large file, faulting memory in page by page would take longer than lexing it.
void *system_resize_block(void *block, size_t used, size_t size) {
#ifdef MADV_HUGEPAGE
  if (size >= LARGE_PAGE_BYTES / 8) {
    const size_t whole_pages = (size + LARGE_PAGE_BYTES - 1) / LARGE_PAGE_BYTES * LARGE_PAGE_BYTES;
    void *larger = aligned_alloc(LARGE_PAGE_BYTES, whole_pages);
    if (larger == NULL)
      return NULL;
    (void)madvise(larger, whole_pages, MADV_HUGEPAGE);
    if (block != NULL)
      memcpy(larger, block, used);
    free(block);
    return larger;
  }
#endif
  (void)used;
  return realloc(block, size);
}

static FileFacts facts_from(const struct stat *status) {
  FileFacts facts = {KIND_OTHER, (uintmax_t)status->st_size, (uintmax_t)status->st_dev,
                     (uintmax_t)status->st_ino};
  if (S_ISREG(status->st_mode))
    facts.kind = KIND_REGULAR;
  else if (S_ISDIR(status->st_mode))
    facts.kind = KIND_FOLDER;
  return facts;
}

FileFacts system_describe_path(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 ? facts_from(&status) : (FileFacts){.kind = KIND_MISSING};
}

FileFacts system_describe(Descriptor file) {
  struct stat status;
  return fstat(file, &status) == 0 ? facts_from(&status) : (FileFacts){.kind = KIND_MISSING};
}

bool system_make_folder(const char *path) {
  return mkdir(path, S_IRWXU | S_IRWXG | S_IRWXO) == 0;
}

// Puts in `path` the name `name` in the folder of `beside`.
static bool name_beside(char *path, const char *beside, const char *name) {
  const char *slash = strrchr(beside, '/');
  const size_t folder_length = slash == NULL || name[0] == '/' ? 0 : (size_t)(slash + 1 - beside);
  const size_t name_size = strlen(name) + 1;
  if (folder_length + name_size > PATH_BYTES) {
    errno = ENAMETOOLONG;
    return false;
  }
  memmove(path, beside, folder_length);
  memcpy(path + folder_length, name, name_size);
  return true;
}

bool system_follow_links(const char *path, char target[PATH_BYTES]) {
  if (!name_beside(target, "", path))
    return false;
  for (int links = 0; links < MAX_LINKS_FOLLOWED; links++) {
    char link[PATH_BYTES];
    const ssize_t length = readlink(target, link, sizeof link - 1);
    if (length < 0 || system_descriptor_named(target) != NO_DESCRIPTOR)
      return true;
    link[length] = '\0';
    if (!name_beside(target, target, link))
      return false;
  }
  errno = ELOOP;
  return false;
}

bool system_replace(const char *temporary, const char *target) {
  return rename(temporary, target) == 0;
}

static Descriptor number_in_folder(const char *path, const char *folder) {
  if (strncmp(path, folder, strlen(folder)) != 0)
    return NO_DESCRIPTOR;
  const char *digits = path + strlen(folder);
  char *end = NULL;
  const long number = strtol(digits, &end, 10);
  const bool is_number = end > digits && *end == '\0' && number >= 0 && number <= INT_MAX;
  return is_number ? (Descriptor)number : NO_DESCRIPTOR;
}

Descriptor system_descriptor_named(const char *path) {
  if (strcmp(path, "/dev/stdout") == 0)
    return STANDARD_OUTPUT;
  if (strcmp(path, "/dev/stderr") == 0)
    return STANDARD_ERROR;
  const Descriptor file = number_in_folder(path, "/dev/fd/");
  return file != NO_DESCRIPTOR ? file : number_in_folder(path, "/proc/self/fd/");
}

Descriptor system_open_to_read(const char *path) {
  return open(path, O_RDONLY | O_CLOEXEC);
}

Descriptor system_open_to_append(const char *path) {
  return open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
}

static bool take_permissions(Descriptor file, const char *target) {
  struct stat former;
  if (stat(target, &former) != 0) {
    const mode_t mask = umask(0);
    umask(mask);
    return fchmod(file, NEW_FILE_PERMISSIONS & ~mask) == 0;
  }
  // Only root may give a file away, but others may at least keep its group.
  if (fchown(file, former.st_uid, former.st_gid) != 0 &&
      fchown(file, (uid_t)-1, former.st_gid) != 0)
    errno = 0;
  return fchmod(file, former.st_mode & ALL_PERMISSIONS) == 0;
}

Descriptor system_create_temporary(const char *target, char path[PATH_BYTES]) {
  const Descriptor file = name_beside(path, target, ".luam-XXXXXX") ? mkstemp(path) : NO_DESCRIPTOR;
  // A file system without permissions refuses them, and the contents matter more.
  if (file != NO_DESCRIPTOR)
    (void)take_permissions(file, target);
  return file;
}

ptrdiff_t system_read(Descriptor file, char *bytes, size_t room) {
  ssize_t got = 0;
  do
    got = read(file, bytes, room);
  while (got < 0 && errno == EINTR);
  return got;
}

bool system_write_all(Descriptor file, const char *bytes, size_t length) {
  while (length > 0) {
    const ssize_t written = write(file, bytes, length);
    if (written < 0 && errno != EINTR)
      return false;
    if (written > 0) {
      bytes += written;
      length -= (size_t)written;
    }
  }
  return true;
}

bool system_close(Descriptor file) {
  return close(file) == 0;
}

struct Interrupts {
  sigset_t signals, former_mask;
};

void system_allow_interrupts(const Interrupts *held, bool allowed) {
  if (allowed)
    sigprocmask(SIG_SETMASK, &held->former_mask, NULL);
  else
    sigprocmask(SIG_BLOCK, &held->signals, NULL);
}

void system_run_undisturbed(void (*work)(void *context, const Interrupts *held), void *context) {
  const struct sigaction ignore = {.sa_handler = SIG_IGN};
  struct sigaction on_closed_pipe;
  struct sigaction on_size_limit;
  sigaction(SIGPIPE, &ignore, &on_closed_pipe);
  sigaction(SIGXFSZ, &ignore, &on_size_limit);
  Interrupts held;
  sigemptyset(&held.signals);
  sigaddset(&held.signals, SIGINT);
  sigaddset(&held.signals, SIGTERM);
  sigaddset(&held.signals, SIGHUP);
  sigprocmask(SIG_BLOCK, &held.signals, &held.former_mask);
  work(context, &held);
  system_allow_interrupts(&held, true);
  sigaction(SIGPIPE, &on_closed_pipe, NULL);
  sigaction(SIGXFSZ, &on_size_limit, NULL);
}

bool system_is_terminal(Descriptor file) {
  return isatty(file) != 0;
}

// libedit is loaded when the prompt first needs it. Linking it would add its start-up time to every
// run in a build, and make it a requirement.
bool system_load_line_editor(LineEditor *editor) {
  static const char *const names[] = {"libedit.so.2", "libedit.so.0", "libedit.so", "libedit.dylib",
                                      NULL};
  void *library = NULL;
  for (size_t i = 0; library == NULL && names[i] != NULL; i++)
    library = dlopen(names[i], RTLD_NOW);
  if (library == NULL)
    return false;
  // The form that POSIX gives for dlsym, since C has no cast from data to function pointers.
  *(void **)&editor->read_line = dlsym(library, "readline");
  *(void **)&editor->add_to_history = dlsym(library, "add_history");
  return editor->read_line != NULL && editor->add_to_history != NULL;
}
