// The screen and the keyboard of a POSIX terminal.
#ifndef TERMINAL_H
#define TERMINAL_H

#include "world.h"

enum {
  NO_KEY = 0,
  QUIT_KEY = 'q'
};

// Takes over the terminal until the program exits. Returns false if there is none.
bool terminal_open(void);

// Lets that time pass, and returns the last key that was pressed in it. The arrows come as w, a, s
// and d. Ctrl-C, and the end of the input, come as QUIT_KEY.
int terminal_wait(int milliseconds);

// Writes the world to standard output, over the last picture if the terminal is open.
void terminal_draw(const world_t *world);

#endif
