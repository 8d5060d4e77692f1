#include "base/encoding.h"

#include <stdint.h>

enum {
  SNIFFED_BYTES = 8000, // how far to look for a zero byte, as git and diff do
  HIGH_SURROGATES = 0xD800,
  LOW_SURROGATES = 0xDC00,
  AFTER_SURROGATES = 0xE000,
  BYTE_ORDER_MARK = 0xFEFF,
};

static const char UTF8_MARK[] = "\xEF\xBB\xBF";

static uint32_t utf16_unit(const Buffer *text, size_t offset, bool big_endian) {
  const uint32_t first = (unsigned char)text->items[offset];
  const uint32_t second = (unsigned char)text->items[offset + 1];
  return big_endian ? first << 8 | second : second << 8 | first;
}

// With no mark, UTF-16 shows itself by starting with two ASCII characters, as source code does.
static bool is_utf16(const Buffer *text, bool big_endian) {
  if (text->count >= 2 && utf16_unit(text, 0, big_endian) == BYTE_ORDER_MARK)
    return true;
  for (size_t offset = 0; offset < 4; offset += 2) {
    const uint32_t unit = offset + 2 <= text->count ? utf16_unit(text, offset, big_endian) : 0;
    if (unit < '\t' || unit > '~')
      return false;
  }
  return true;
}

static void append_utf8(lua_State *L, Buffer *buffer, uint32_t code) {
  static const unsigned char lead_bits[] = {0x00, 0xC0, 0xE0, 0xF0};
  const size_t following = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  char bytes[4];
  for (size_t i = following; i > 0; i--, code >>= 6)
    bytes[i] = (char)(0x80 | (code & 0x3F));
  bytes[0] = (char)(lead_bits[following] | code);
  buffer_append(L, buffer, bytes, following + 1);
}

static bool convert_utf16(lua_State *L, const Buffer *text, bool big_endian, Buffer *converted) {
  size_t offset = utf16_unit(text, 0, big_endian) == BYTE_ORDER_MARK ? 2 : 0;
  for (; offset + 2 <= text->count; offset += 2) {
    uint32_t code = utf16_unit(text, offset, big_endian);
    if (code >= HIGH_SURROGATES && code < AFTER_SURROGATES) {
      offset += 2;
      const uint32_t low = offset + 2 <= text->count ? utf16_unit(text, offset, big_endian) : 0;
      if (code >= LOW_SURROGATES || low < LOW_SURROGATES || low >= AFTER_SURROGATES)
        return false;
      code = 0x10000 + ((code - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
    }
    append_utf8(L, converted, code);
  }
  return offset == text->count;
}

static void swap_buffers(Buffer *one, Buffer *other) {
  const Buffer former = *one;
  *one = *other;
  *other = former;
}

const char *decode_text(lua_State *L, Buffer *text, Buffer *spare) {
  const bool big_endian = is_utf16(text, true);
  if (big_endian || is_utf16(text, false)) {
    if (!convert_utf16(L, text, big_endian, spare))
      return "it starts like UTF-16 text but is damaged; save it again as UTF-8";
    swap_buffers(text, spare);
    spare->count = 0;
  }
  buffer_terminate(L, text);
  if (memchr(text->items, '\0', text->count < SNIFFED_BYTES ? text->count : SNIFFED_BYTES) != NULL)
    return "it is a binary file, not UTF-8, UTF-16 or 8-bit text";
  return NULL;
}

void normalize_text(lua_State *L, Buffer *text, Buffer *original) {
  buffer_terminate(L, text);
  const size_t mark_length = sizeof UTF8_MARK - 1;
  const size_t first = strncmp(text->items, UTF8_MARK, mark_length) == 0 ? mark_length : 0;
  if (first == 0 && memchr(text->items, '\r', text->count) == NULL)
    return;
  ARRAY_RESERVE(L, *original, text->count + 1);
  swap_buffers(text, original);
  for (const char *byte = original->items + first; byte < original->items + original->count;
       byte++) {
    if (byte[0] != '\r')
      text->items[text->count++] = byte[0];
    else if (byte[1] != '\n')
      text->items[text->count++] = '\n';
  }
  buffer_terminate(L, text);
}
