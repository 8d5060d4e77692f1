LUAMFLAGS = -I macros -l logging
LUAM_STUBS = stubs

include $(shell pkg-config --variable=makerules luam)

all: app greet.so

app: main.o late.o report.o shape.o
	$(CC) -o $@ $^
