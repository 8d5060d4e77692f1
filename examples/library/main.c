// wordcount FILE...: lists the words of the files, the most frequent first.
// This is plain C, and uses the library through the one header that luam merged.
#include <stdio.h>
#include <words.h>

static void print_word(const char *word, size_t count, void *stream) {
  fprintf(stream, "%zu %s\n", count, word);
}

int main(int argc, char **argv) {
  Tally *tally = tally_new();
  const char *subject = argv[0];
  bool succeeded = tally != NULL;
  for (int i = 1; succeeded && i < argc; i++) {
    subject = argv[i];
    succeeded = count_words(tally, subject);
  }
  succeeded = succeeded && tally_each(tally, print_word, stdout);
  if (!succeeded)
    perror(subject);
  tally_free(tally);
  return succeeded ? 0 : 1;
}
