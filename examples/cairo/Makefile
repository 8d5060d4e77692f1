CPPFLAGS = $(shell pkg-config --cflags cairo)
LDLIBS = $(shell pkg-config --libs cairo)

all: cairo.so

include $(shell pkg-config --variable=makerules luam)

clean: luam-clean
	$(RM) *.o *.so
