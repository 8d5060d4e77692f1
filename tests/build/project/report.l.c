require_ "scale"
#include "shape.h"

    export int
    report(void) {
  return SCALE * area(3);
}
