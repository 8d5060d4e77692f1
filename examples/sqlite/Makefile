LDLIBS = -lsqlite3

all: sqlite.so
sqlite.so: value.o

include $(shell pkg-config --variable=makerules luam)

clean: luam-clean
	$(RM) *.o *.so
