#include "report.h"
#include "shape.h"
#include <stdio.h>

int main(void) {
  printf("%d %d\n", area(3), report());
  return 0;
}
