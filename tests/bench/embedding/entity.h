/* What the host of the benchmark has. */
#ifndef ENTITY_H
#define ENTITY_H

typedef struct {
  int hp;
} entity;

#endif
