/* The C library that each tool binds. */
#ifndef LIBRARY_H
#define LIBRARY_H

static inline double add(double a, double b) {
  return a + b;
}

/* Adds up what `term` gives for 1 to `count`. */
static inline double sum_terms(int count, double (*term)(void *context, int index), void *context) {
  double sum = 0;
  for (int index = 1; index <= count; index++)
    sum += term(context, index);
  return sum;
}

#endif
