// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading and writing one character of UTF-8. */
#include "base/utf8.h"

bool is_character(uint32_t c)
{
	return c <= 0x10ffff && (c < 0xd800 || c > 0xdfff);
}

size_t get_utf8(const uint8_t *at, size_t len, uint32_t *c)
{
	static const uint32_t least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	size_t need, i;

	*c = at[0];
	if (*c < 0x80)
		return 1;
	need = *c >= 0xf0 ? 4 : *c >= 0xe0 ? 3 : 2;
	if (*c < 0xc0 || *c > 0xf4 || len < need)
		return 0;
	*c &= 0x7f >> need;
	for (i = 1; i < need; i++) {
		if ((at[i] & 0xc0) != 0x80)
			return 0;
		*c = *c << 6 | (at[i] & 0x3f);
	}
	return *c >= least[need] && is_character(*c) ? need : 0;
}

size_t utf8_length(const uint8_t *at, size_t len)
{
	uint32_t c;

	return get_utf8(at, len, &c);
}

size_t put_utf8(char *out, uint32_t c)
{
	size_t len = c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
	size_t i;

	for (i = len - 1; i; i--, c >>= 6)
		out[i] = 0x80 | (c & 0x3f);
	out[0] = len == 1 ? c : 0xff00 >> len | c;
	return len;
}

size_t utf8_characters(struct span s)
{
	size_t count = 0;

	while (s.len--)
		count += (s.at[s.len] & 0xc0) != 0x80;
	return count;
}
