#define _POSIX_C_SOURCE 200809L
#include "terminal.h"

#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#define ENTER_SCREEN "\033[?1049h\033[?25l"
#define LEAVE_SCREEN "\033[?25h\033[?1049l"
#define GO_HOME "\033[H"
#define CLEAR_REST_OF_LINE "\033[K"

static struct termios original;
static bool is_open;
static volatile sig_atomic_t is_interrupted;

static void restore(void) {
  fputs(LEAVE_SCREEN, stdout);
  tcsetattr(STDIN_FILENO, TCSAFLUSH, &original);
}

static void note_interruption(int number) {
  is_interrupted = number;
}

bool terminal_open(void) {
  if (!isatty(STDOUT_FILENO) || tcgetattr(STDIN_FILENO, &original) != 0)
    return false;
  struct termios raw = original;
  raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
  raw.c_cc[VSUSP] = _POSIX_VDISABLE;
  tcsetattr(STDIN_FILENO, TCSAFLUSH, &raw);
  atexit(restore);

  // A second Ctrl-C has its usual effect, so that it can stop a script that never waits.
  const struct sigaction action = {.sa_handler = note_interruption, .sa_flags = (int)SA_RESETHAND};
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
  fputs(ENTER_SCREEN, stdout);
  is_open = true;
  return true;
}

static int last_key_in(const unsigned char *bytes, size_t count) {
  const int last = bytes[count - 1];
  const bool is_arrow = count >= 3 && bytes[count - 3] == '\033' && last >= 'A' && last <= 'D';
  return is_arrow ? "wsda"[last - 'A'] : last;
}

int terminal_wait(int milliseconds) {
  struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
  unsigned char bytes[256];
  poll(NULL, 0, milliseconds);
  if (is_interrupted)
    return QUIT_KEY;
  if (poll(&input, 1, 0) <= 0)
    return NO_KEY;
  const ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
  return count > 0 ? last_key_in(bytes, (size_t)count) : QUIT_KEY;
}

static void draw_line(const char *text) {
  if (is_open)
    printf("%s" CLEAR_REST_OF_LINE "\n", text);
  else if (*text)
    puts(text);
}

static void draw_map(const world_t *world) {
  char rows[WORLD_HEIGHT][WORLD_WIDTH + 1] = {{0}};
  for (int y = 0; y < WORLD_HEIGHT; y++)
    memset(rows[y], '.', WORLD_WIDTH);
  for (const entity_t *entity = world->first; entity; entity = entity->next)
    rows[entity->position.y][entity->position.x] = entity->glyph;
  for (int y = 0; y < WORLD_HEIGHT; y++)
    draw_line(rows[y]);
}

void terminal_draw(const world_t *world) {
  char status[LINE_SIZE];
  snprintf(status, sizeof status, "tick %d  score %d%s", world->tick, world->score,
           world->is_over ? "  game over" : "");
  if (is_open)
    fputs(GO_HOME, stdout);
  draw_line(status);
  draw_map(world);
  for (int i = 0; i < LOG_LINES; i++)
    draw_line(world->log[i]);
  for (int i = 0; i < ERROR_LINES; i++)
    draw_line(world->error[i]);
  fflush(stdout);
}
