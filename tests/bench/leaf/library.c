#include "library.h"

#include <stdlib.h>

struct counter {
  int total;
};

double library_add(double a, double b) {
  return a + b;
}

counter *counter_new(void) {
  return calloc(1, sizeof(counter));
}

void counter_free(counter *self) {
  free(self);
}

int counter_add(counter *self, int amount) {
  self->total = (self->total + amount) & 0xffff;
  return self->total;
}

int counter_compare(const counter *self, const counter *other) {
  return self->total - other->total;
}

int counter_split(const counter *self, int mask, int *rest) {
  *rest = self->total & mask;
  return self->total & ~mask;
}
