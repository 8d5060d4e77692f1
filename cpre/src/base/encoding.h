// Files as editors save them become the one form that the rest of luam reads.
#ifndef LUAM_ENCODING_H
#define LUAM_ENCODING_H

#include "base/memory.h"

// Converts UTF-16 to UTF-8 in `text`, using `spare` as room. Other text stays as it is, since C and
// Lua both take any bytes in strings and comments. Returns NULL, or why `text` is no text.
const char *decode_text(lua_State *L, Buffer *text, Buffer *spare);

// Drops a byte-order mark, and turns CRLF and CR into LF. If that changes `text`, its former
// contents move to `original`, which is otherwise left empty.
void normalize_text(lua_State *L, Buffer *text, Buffer *original);

#endif
