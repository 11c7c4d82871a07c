// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * iconv() is of no use here: it loads its converters at run time, and an
 * initramfs has none. Nor can it read UTF-8 and Windows-1252 in one stream.
 */
#include "base/utf8.h"
#include "input/encoding.h"

#define BYTE_ORDER_MARK 0xfeff
#define DOS_END_OF_FILE 0x1a
#define EACH_BYTE(byte) (0x0101010101010101ULL * (byte))

/* Bytes 0x80 to 0x9f. The others stand for the character of their number. */
static const uint16_t windows_1252[32] = {
	0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021,
	0x02c6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008d, 0x017d, 0x008f,
	0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
	0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
};

static uint32_t get_unit(const struct decoder *d, const uint8_t *at)
{
	uint32_t value = 0, i;

	for (i = 0; i < d->unit; i++)
		value = value << 8 | at[d->big_endian ? i : d->unit - 1 - i];
	return value;
}

static size_t get_wide(const struct decoder *d, const uint8_t *at, size_t len,
		       uint32_t *c)
{
	uint32_t low;

	if (len < d->unit)
		return 0;
	*c = get_unit(d, at);
	if (is_character(*c))
		return d->unit;
	if (d->unit != 2 || *c >= 0xdc00 || len < 4)
		return 0;
	low = get_unit(d, at + 2);
	if (low < 0xdc00 || low > 0xdfff)
		return 0;
	*c = 0x10000 + ((*c - 0xd800) << 10) + (low - 0xdc00);
	return 4;
}

/* Without a mark, go by the separators and digits that any graph is full of. */
static bool fits(const struct decoder *d, struct span start)
{
	const uint8_t *at = (const uint8_t *)start.at;
	size_t units = start.len / d->unit, ascii = 0, i;
	uint32_t c;

	if (units && get_unit(d, at) == BYTE_ORDER_MARK)
		return true;
	if (units > 256)
		units = 256;
	for (i = 0; i < units; i++) {
		c = get_unit(d, at + i * d->unit);
		if (!c || c > 0x10ffff)
			return false;
		ascii += c < 0x80;
	}
	return ascii >= 3 && ascii * 4 >= units;
}

void decoder_init(struct decoder *d, struct span start)
{
	*d = (struct decoder){ .previous = '\n' };
	for (d->unit = 4; d->unit > 1; d->unit /= 2) {
		d->big_endian = false;
		if (fits(d, start))
			return;
		d->big_endian = true;
		if (fits(d, start))
			return;
	}
}

/* Copies words of ASCII that hold no NUL and no carriage return. */
static size_t copy_plain(const uint8_t *at, size_t len, char *out)
{
	uint64_t word, cr;
	size_t done;

	/* The last byte is left over, as it may be DOS_END_OF_FILE. */
	for (done = 0; len - done > sizeof(word); done += sizeof(word)) {
		memcpy(&word, at + done, sizeof(word));
		cr = word ^ EACH_BYTE('\r');
		if ((word | (word - EACH_BYTE(1)) | (cr - EACH_BYTE(1))) &
		    EACH_BYTE(0x80))
			break;
		memcpy(out + done, &word, sizeof(word));
	}
	return done;
}

/* Whether @c, which is the @final character or not, is no part of the text. */
static bool is_dropped(const struct decoder *d, uint32_t c, bool final)
{
	if (c == BYTE_ORDER_MARK)
		return d->previous == '\n' || d->previous == '\r';
	return (c == '\n' && d->previous == '\r') ||
	       (c == DOS_END_OF_FILE && final);
}

size_t decode(struct decoder *d, struct span *in, bool last, char *out)
{
	const uint8_t *at = (const uint8_t *)in->at, *end = at + in->len;
	char *to = out;
	uint32_t c;
	size_t len;

	d->legacy = NULL;
	while (end - at >= (last ? 1 : 4)) {
		if (d->unit == 1 && d->previous != '\r') {
			len = copy_plain(at, end - at, to);
			at += len;
			to += len;
			if (len) {
				d->previous = at[-1];
				continue;
			}
		}
		len = d->unit == 1 ? get_utf8(at, end - at, &c) :
				     get_wide(d, at, end - at, &c);
		if (!len && d->unit == 1) {
			c = *at < 0xa0 ? windows_1252[*at - 0x80] : *at;
			len = 1;
			d->legacy = d->legacy ?: to;
		}
		if (!len || !c) {
			d->fault =
				len ? "a NUL byte: this is not a text file" :
				      "the UTF-16 or UTF-32 text is damaged or cut short";
			break;
		}
		at += len;
		if (!is_dropped(d, c, last && at == end))
			to += put_utf8(to, c == '\r' ? '\n' : c);
		d->previous = c;
	}
	*in = (struct span){ (const char *)at, end - at };
	return to - out;
}
