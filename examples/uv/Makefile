LDLIBS = -luv

# `require "uv.tcp"` looks in uv.so too.
all: uv.so
uv.so: tcp.o

include $(shell pkg-config --variable=makerules luam)

clean: luam-clean
	$(RM) *.o *.so
