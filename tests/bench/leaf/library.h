/* A library as most are: functions, an opaque handle, and a struct that is in the open. */

typedef struct counter counter;

typedef struct point {
  double x, y;
} point;

double library_add(double a, double b);

counter *counter_new(void);
void counter_free(counter *self);
int counter_add(counter *self, int amount);
int counter_compare(const counter *self, const counter *other);
int counter_split(const counter *self, int mask, int *rest);
