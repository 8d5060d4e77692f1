// A library with every kind of pointer, for the random test and the failing-allocation test. It is
// sound whatever the order of its calls, and runs a hook before it touches any argument.
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int alive;
static void (*hook)(void *);
static void *hook_data;

static void *take(size_t size) { alive++; return calloc(1, size ? size : 1); }
static void give(void *block) { alive -= block != NULL; free(block); }
static void set_hook(void (*function)(void *), void *data) { hook = function, hook_data = data; }
static void poke(void) { if (hook) hook(hook_data); }
static int sum(const void *bytes, size_t count) {
  int total = 0;
  while (count--) total += ((const unsigned char *)bytes)[count];
  return total;
}
static int weight(const char *text) { return text ? (int)strlen(text) : 0; }

// Trees, whose nodes point at fonts and labels.
typedef struct { int size; } font;
typedef struct node { int value; struct node *first, *next; font *font; const char *label; } node;
typedef struct { int kind; const char *note; } event;
static font *font_new(int size) { font *f = take(sizeof *f); f->size = size % 100; return f; }
static void font_free(font *f) { poke(); give(f); }
static int node_total(const node *n) {
  int total = (n->font ? n->font->size : 0) + weight(n->label);
  for (const node *child = n->first; child; child = child->next) total += node_total(child);
  return total;
}
static void node_release(node *n) {
  for (node *next; n->first; n->first = next) next = n->first->next, node_release(n->first);
  give(n);
}
static void node_strip(node *n) {
  n->font = NULL, n->label = NULL;
  for (node *child = n->first; child; child = child->next) node_strip(child);
}
static node *node_new(font *f) { poke(); node *n = take(sizeof *n); n->font = f; return n; }
static void node_free(node *n) { poke(); node_total(n); node_release(n); }
static int node_sum(const node *n) { poke(); return node_total(n); }
static int node_has(const node *n, const node *other) {
  for (const node *child = n->first; child; child = child->next) if (node_has(child, other)) return 1;
  return n == other;
}
static int node_add(node *n, node *child, int code) {
  poke();
  if (code || node_has(child, n)) return 1;
  child->next = n->first, n->first = child;
  return 0;
}
static void node_grow(node *n) { node *child = take(sizeof *n); child->next = n->first, n->first = child; }
static node *node_first(node *n) { poke(); return n->first; }
static node *node_pop(node *n) {
  poke();
  node *child = n->first;
  if (child) n->first = child->next, node_strip(child);
  return child;
}
static void node_set_font(node *n, font *f) { poke(); n->font = f; }
static void node_set_label(node *n, const char *label) { poke(); n->label = label; }
static int node_merge(node *n, node *other) { poke(); n->value = node_total(other); node_release(other); return 0; }
static int node_each(node *n, int (*visit)(event *, void *), void *data) {
  event *e = take(sizeof *e);
  const int total = visit(e, data) % 2 + visit(e, data) % 2 + weight(e->note) + node_total(n);
  give(e);
  return total;
}
static void event_set_note(event *e, const char *note) { poke(); e->note = note; }

// Transactions, which must end before their parents. Handlers share one context.
typedef struct txn {
  struct txn *parent;
  int children;
  void *data, *pair_data;
  const char *(*ask)(void *, const char *), *(*step)(void *, const char *);
  void (*done)(void *), (*finish)(void *);
  const unsigned char *input;
  size_t size;
  const int *weights;
} txn;
static int txn_begin(txn *parent, int code, txn **made) {
  poke();
  *made = take(sizeof **made);
  if (parent) ((*made)->parent = parent)->children++;
  return code;
}
static int txn_run(txn *t) {
  int total = weight(t->ask ? t->ask(t->data, "ask") : NULL);
  total += weight(t->step ? t->step(t->pair_data, "step") : NULL);
  if (t->done) t->done(t->data);
  if (t->finish) t->finish(t->pair_data);
  return total + sum(t->input, t->size) + (t->weights ? t->weights[1] % 2 : 0);
}
static int txn_commit(txn *t, int code) {
  txn_run(t);
  if (t->children) abort();
  if (t->parent) t->parent->children--;
  give(t);
  return code;
}
static txn *txn_parent(txn *t) { poke(); return t->parent; }
static void txn_on_done(txn *t, void (*done)(void *)) { t->done = done; }
static void txn_define(txn *t, const char *(*step)(void *, const char *), void (*finish)(void *), void *data) {
  t->step = step, t->finish = finish, t->pair_data = data;
}
static void txn_set_input(txn *t, const unsigned char *input, size_t size) { poke(); t->input = input, t->size = size; }
static void txn_set_weights(txn *t, const int *weights) { poke(); t->weights = weights; }

typedef struct { jmp_buf escape; } decoder;
static decoder *decoder_new(void) { return take(sizeof(decoder)); }
static int decoder_read(decoder *d, void *to, unsigned char n) {
  poke();
  memset(to, 1, n);
  if (n == 3) longjmp(d->escape, 1);
  return n;
}

// Counted references, and a derived type.
typedef struct { int references; } image, movie;
typedef struct { image *shown; } screen;
static image *image_retain(image *i) { i->references++; return i; }
static void image_release(image *i) { if (i && --i->references == 0) give(i); }
static image *image_new(void) { return image_retain(take(sizeof(image))); }
static movie *image_movie(image *i) { poke(); return i; }
static screen *screen_new(void) { return take(sizeof(screen)); }
static void screen_show(screen *s, image *i) { poke(); image_retain(i); image_release(s->shown); s->shown = i; }
static image *screen_image(screen *s) { poke(); return s->shown; }

// Structs, with arrays that move and pointers that Lua assigns.
typedef struct { float x, y; } point;
typedef struct { point at, corners[2]; int marks[2]; unsigned char key[4]; unsigned level : 2; } body;
typedef struct { int count; float *samples; point *points; body body; } track;
typedef struct { const char *host; char *user; const int *codes; unsigned char count; font *font; } options;
typedef struct { options options; } plan;
typedef struct { const unsigned char *in; unsigned in_size; unsigned char *out; unsigned out_size; void *state; } stream;
typedef struct { track *track; } cursor;
static float point_x(point p) { poke(); return p.x; }
static int body_level(const body *b) { poke(); return b->level; }
static void track_resize(track *t, unsigned char count) {
  give(t->samples), give(t->points);
  t->samples = take(count * sizeof(float)), t->points = take(count * sizeof(point)), t->count = count;
}
static track *track_new(unsigned char count) { track *t = take(sizeof *t); track_resize(t, count); return t; }
static void track_free(track *t) { poke(); give(t->samples), give(t->points), give(t); }
static const float *track_samples(track *t) { poke(); return t->samples; }
static void track_copy(track *t, float *to) { memcpy(to, t->samples, (size_t)t->count * sizeof *to); }
static cursor track_cursor(track *t) { poke(); return (cursor){t}; }
static int cursor_count(const cursor *c) { poke(); return c->track->count; }
static int options_sum(const options *o) {
  const options before = *o;
  poke();
  return weight(before.host) + weight(before.user) + sum(before.codes, before.count * sizeof(int)) + (before.font ? before.font->size : 0);
}
static int plan_sum(const plan *p) { return options_sum(&p->options); }
static int stream_init(stream *s, int code) { poke(); s->state = code ? NULL : take(1); return code; }
static void stream_pump(stream *s) {
  const unsigned count = s->in_size < s->out_size ? s->in_size : s->out_size;
  const unsigned char *in = s->in;
  unsigned char *out = s->out;
  if (count == 0) return;
  s->in += count, s->out += count, s->in_size -= count, s->out_size -= count;
  poke();
  memcpy(out, in, count);
}

// A store whose results point into it, until it is changed.
typedef struct { const char *name, *value; } entry;
typedef struct { entry *entries; char *text; } store;
static void store_clear(store *s) { give(s->entries), give(s->text), *s = (store){NULL, NULL}; }
static void store_fill(store *s, int argc, char **argv) {
  store_clear(s);
  s->text = argc ? strcpy(take(strlen(argv[0]) + 1), argv[0]) : take(1);
  s->entries = take(2 * sizeof(entry));
  s->entries[0] = (entry){s->text, s->text}, s->entries[1] = (entry){"second", s->text};
}
static store *store_new(void) { store *s = take(sizeof *s); store_fill(s, 0, NULL); return s; }
static const entry *store_entries(store *s) { poke(); return s->entries; }
static int count_entries(const entry *entries, int n) { poke(); return n ? weight(entries[n - 1].value) : 0; }

// Buffers, files, and callbacks with no object.
typedef struct { void *data; size_t size; } slice;
static int fill(void *to, size_t *size, const void *from, unsigned char n) {
  poke();
  memset(to, sum(from, n), *size);
  return n == 1;
}
static int count_letters(const char *const *words, int n) { poke(); return n ? weight(words[n - 1]) : 0; }
static int fetch(int code, char **text, int **numbers, int *count) {
  *text = strcpy(take(60), "a text that is too long for Lua to keep just one copy of");
  *numbers = take(2 * sizeof(int)), *count = code == 3 ? -1 : 2;
  poke();
  return code == 1;
}
static slice tail(slice *s) { poke(); return (slice){s->data, s->size / 2}; }
static unsigned same_bits(unsigned bits) { return bits; }
static int put(FILE *file) { poke(); return fputc('x', file); }
static int twice(int (*f)(int), int n) { return f(f(n)); }
static int list_rows(int (*row)(void *, int, char **), void *data) {
  char text[] = "row", *values[] = {text, NULL};
  return row(data, 2, values) || row(data, 1, values);
}
static struct { void (*done)(void *); const char *(*failed)(void *, const char *); void *data; } request;
static void answer(int is_done) {
  void *data = request.data;
  request.data = NULL;
  if (data && is_done) request.done(data);
  else if (data) weight(request.failed(data, "failed"));
}
static void send_request(void (*done)(void *), const char *(*failed)(void *, const char *), void *data) {
  request.done = done, request.failed = failed, request.data = data;
}

// From here on, the allocations are those of the generated code.
int may_allocate(void);
#define malloc(size) (may_allocate() ? malloc(size) : NULL)
#define calloc(count, size) (may_allocate() ? calloc(count, size) : NULL)
