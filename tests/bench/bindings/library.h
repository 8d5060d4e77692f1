/* The C library that each tool binds. */
#ifndef LIBRARY_H
#define LIBRARY_H

#include <stddef.h>

typedef struct counter counter;
typedef int counter_visit(void *context, int index);

double add(double a, double b);

counter *counter_new(void);
void counter_free(counter *c);
int counter_add(counter *c, int n);
/* Adds up what `visit` gives for 1 to `count`. */
int counter_each(counter *c, int count, counter_visit *visit, void *context);
/* The same, with a function that the counter keeps. */
void counter_listen(counter *c, counter_visit *visit, void *context);
int counter_notify(counter *c, int count);
/* These fill a buffer, with one byte or from the file data.bin, and return how much of it. */
size_t counter_fill(counter *c, void *buffer, size_t size);
size_t counter_read(counter *c, void *buffer, size_t size);

#endif
