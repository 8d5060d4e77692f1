LUAM_SOURCES = geo/vec.lc scene/node.lc tools/tool.lc
LUAMFLAGS = -I scene -I macros -l logging
LUAM_MERGE_HEADER = include/all.h
CPPFLAGS = -Iinclude

all: app geo/vec.so scene/node.so tool.so

app: main.o $(LUAM_SOURCES:.lc=.o)
	$(CC) -o $@ $^ $(LUA_LIBS)

tool.so: tools/tool.so
	cp $< $@

include $(shell pkg-config --variable=makerules luam)
