LDLIBS = -lsqlite3

all: sqlite.so

include $(shell pkg-config --variable=makerules luam)

clean: luam-clean
	$(RM) *.o *.so
