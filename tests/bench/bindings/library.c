#include "library.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct counter {
  int total;
  counter_visit *listener;
  void *context;
};

double add(double a, double b) {
  return a + b;
}

counter *counter_new(void) {
  return calloc(1, sizeof(counter));
}

void counter_free(counter *c) {
  free(c);
}

int counter_add(counter *c, int n) {
  c->total = (c->total + n) & 0xffff;
  return c->total;
}

int counter_each(counter *c, int count, counter_visit *visit, void *context) {
  c->total = 0;
  for (int index = 1; index <= count; index++)
    c->total += visit(context, index);
  return c->total;
}

void counter_listen(counter *c, counter_visit *visit, void *context) {
  c->listener = visit;
  c->context = context;
}

int counter_notify(counter *c, int count) {
  return counter_each(c, count, c->listener, c->context);
}

size_t counter_fill(counter *c, void *buffer, size_t size) {
  memset(buffer, c->total, size);
  return size;
}

size_t counter_read(counter *c, void *buffer, size_t size) {
  static FILE *file;
  (void)c;
  if (!file)
    file = fopen("data.bin", "rb");
  rewind(file);
  return fread(buffer, 1, size, file);
}
