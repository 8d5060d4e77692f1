all: game

game: main.o terminal.o world.o entity.o game.o vec.o
	$(CC) $(LDFLAGS) -o $@ $^ $(LUA_LIBS)

include $(shell pkg-config --variable=makerules luam)

clean: luam-clean
	$(RM) *.o game
