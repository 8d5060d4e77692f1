# The library ships one header, which holds the exports of all three sources.
LUAM_MERGE_HEADER = include/words.h
CPPFLAGS = -Iinclude

all: wordcount

wordcount: main.o libwords.a
	$(CC) $(LDFLAGS) -o $@ $^

libwords.a: buffer.o tally.o words.o
	$(AR) rcs $@ $^

include $(shell pkg-config --variable=makerules luam)

clean: luam-clean
	$(RM) *.o libwords.a wordcount
