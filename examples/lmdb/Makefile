LDLIBS = -llmdb

all: lmdb.so

include $(shell pkg-config --variable=makerules luam)

clean: luam-clean
	$(RM) *.o *.so
