#ifndef POINT_H
#define POINT_H
typedef struct {
  int x, y;
} point_t;
#endif
