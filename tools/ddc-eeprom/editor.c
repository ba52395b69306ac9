// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "edid.h"
#include "editor.h"

#define TAG_NAME	0xfc
#define TAG_SERIAL	0xff
#define TEXT_SIZE	13

/* A CTA-861 block */
#define CTA_TIMINGS	2
#define CTA_FLAGS	3
#define CTA_DATA	4
#define CTA_BASIC_AUDIO	0x40
enum { DATA_AUDIO = 1, DATA_SPEAKERS = 4, DATA_EXTENDED = 7 };

/* Within one block. */
static void put(struct bytes *edid, size_t at, const void *data, size_t len)
{
	uint8_t *checksum = &edid->data[at | (EDID_BLOCK - 1)];

	for (size_t i = 0; i < len; i++) {
		*checksum += edid->data[at + i] - ((const uint8_t *)data)[i];
		edid->data[at + i] = ((const uint8_t *)data)[i];
	}
}

/* Returns where it is, or 0. */
static size_t find_descriptor(const struct bytes *edid, uint8_t tag)
{
	const uint8_t start[] = { 0, 0, 0, tag };

	for (size_t at = EDID_DESCRIPTORS; at < EDID_EXTENSION_COUNT; at += EDID_DESCRIPTOR_SIZE)
		if (!memcmp(edid->data + at, start, sizeof(start)))
			return at;
	return 0;
}

/* Returns false if there is no place for it. */
static bool put_text(struct bytes *edid, uint8_t tag, const char *text, size_t len)
{
	size_t at = find_descriptor(edid, tag) ?: find_descriptor(edid, EDID_UNUSED);
	uint8_t descriptor[EDID_DESCRIPTOR_SIZE] = { [3] = tag };
	uint8_t *field = descriptor + EDID_DESCRIPTOR_SIZE - TEXT_SIZE;

	memset(field, ' ', TEXT_SIZE);
	memcpy(field, text, len);
	if (len < TEXT_SIZE)
		field[len] = '\n';
	if (at)
		put(edid, at, descriptor, sizeof(descriptor));
	return at;
}

static void set_text(struct bytes *edid, uint8_t tag, const char *option, const char *text)
{
	size_t len = strlen(text);

	for (size_t i = 0; i < len; i++)
		if (text[i] < ' ' || text[i] > '~')
			fail(EXIT_USAGE, "%s takes only printable ASCII", option);
	if (!len || len > TEXT_SIZE || text[len - 1] == ' ')
		fail(EXIT_USAGE, "%s takes 1 to 13 characters, the last not a space", option);
	if (!put_text(edid, tag, text, len))
		fail(EXIT_INPUT, "%s: all four descriptors of this EDID hold something else",
		     option);
}

static bool parse_number(const char *text, uint32_t most, uint8_t little_endian[4])
{
	unsigned long long value;
	char *end;

	errno = 0;
	value = strtoull(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);
	for (int i = 0; i < 4; i++)
		little_endian[i] = value >> 8 * i;
	return isdigit((unsigned char)*text) && !*end && !errno && value <= most;
}

void edit_name(struct bytes *edid, const char *name)
{
	set_text(edid, TAG_NAME, "--name", name);
}

/* An EDID has a number for it, and may have a string too, which hosts then prefer. */
void edit_serial(struct bytes *edid, const char *serial)
{
	uint8_t number[4];
	bool is_number = parse_number(serial, UINT32_MAX, number);

	if (is_number)
		put(edid, EDID_SERIAL, number, sizeof(number));
	if (!is_number || find_descriptor(edid, TAG_SERIAL))
		set_text(edid, TAG_SERIAL, "--serial", serial);
}

void edit_maker(struct bytes *edid, const char *maker)
{
	unsigned int code = 0;

	for (int i = 0; i < 3; i++) {
		if (strlen(maker) != 3 || !isalpha((unsigned char)maker[i]))
			fail(EXIT_USAGE, "--maker takes three letters, such as LNX");
		code = code << 5 | (maker[i] & 31);
	}
	put(edid, EDID_MAKER, (uint8_t[]) { code >> 8, code }, 2);
}

void edit_product(struct bytes *edid, const char *product)
{
	uint8_t number[4];

	if (!parse_number(product, UINT16_MAX, number))
		fail(EXIT_USAGE, "--product takes a number from 0 to 65535, or to 0xffff");
	put(edid, EDID_PRODUCT, number, 2);
}

static void copy_text(struct bytes *edid, const struct bytes *from, uint8_t tag, const char *what)
{
	size_t at = find_descriptor(from, tag), len = 0;
	const char *text = (const char *)from->data + at + EDID_DESCRIPTOR_SIZE - TEXT_SIZE;

	while (at && len < TEXT_SIZE && text[len] >= ' ' && text[len] <= '~')
		len++;
	while (len && text[len - 1] == ' ')
		len--;
	if (len && !put_text(edid, tag, text, len))
		say("warning: this EDID has no free descriptor for the %s", what);

	/* Every monitor needs a name, but the old serial would be another monitor's. */
	at = find_descriptor(edid, tag);
	if (!len && at && tag == TAG_SERIAL)
		put(edid, at, (uint8_t[EDID_DESCRIPTOR_SIZE]) { [3] = EDID_UNUSED },
		    EDID_DESCRIPTOR_SIZE);
}

void edit_identity(struct bytes *edid, const struct bytes *from)
{
	put(edid, EDID_MAKER, from->data + EDID_MAKER, EDID_WEEK - EDID_MAKER);
	copy_text(edid, from, TAG_NAME, "name");
	copy_text(edid, from, TAG_SERIAL, "serial string");
}

static bool is_audio_data(const uint8_t *data)
{
	int tag = data[0] >> 5;

	/* The extended tags from 16 to 31 are all for audio. */
	if (tag == DATA_EXTENDED)
		return data[0] & 31 && data[1] >> 4 == 1;
	return tag == DATA_AUDIO || tag == DATA_SPEAKERS;
}

/* Returns the data blocks of @cta, with those for audio or without. */
static struct bytes cta_data(const uint8_t *cta, bool with_audio, bool *has_formats)
{
	size_t end = cta[CTA_TIMINGS];
	struct bytes data = { };

	for (size_t at = CTA_DATA, len; at < end; at += len) {
		len = 1 + (cta[at] & 31);
		if (end >= EDID_BLOCK || at + len > end)
			fail(EXIT_INPUT, "--audio: the CTA-861 block is damaged");
		*has_formats |= cta[at] >> 5 == DATA_AUDIO;
		if (with_audio || !is_audio_data(cta + at))
			bytes_add(&data, cta + at, len);
	}
	return data;
}

/* The detailed timings move to follow @data. Returns false if they would not fit. */
static bool put_cta_data(struct bytes *edid, size_t block, const struct bytes *data)
{
	const uint8_t *cta = edid->data + block;
	size_t first = cta[CTA_TIMINGS] ?: CTA_DATA, end = first, start = CTA_DATA + data->len;
	uint8_t body[EDID_BLOCK - 1];

	while (cta[CTA_TIMINGS] && end + EDID_DESCRIPTOR_SIZE < EDID_BLOCK &&
	       (cta[end] || cta[end + 1] || cta[end + 3]))
		end += EDID_DESCRIPTOR_SIZE;
	if (start + end - first > sizeof(body))
		return false;
	if (start == first)
		return true;

	memcpy(body, cta, sizeof(body));
	memset(body + CTA_DATA, 0, end - CTA_DATA);
	if (data->len)
		memcpy(body + CTA_DATA, data->data, data->len);
	memcpy(body + start, cta + first, end - first);
	body[CTA_TIMINGS] = start;
	put(edid, block, body, sizeof(body));
	return true;
}

static bool is_cta(const struct bytes *edid, size_t block)
{
	return edid->data[block] == EDID_CTA && edid->data[block + 1] >= 2;
}

/* Hosts take either the flag or a list of formats as an offer of sound. */
void edit_audio(struct bytes *edid, bool on)
{
	/* Two channels of PCM at up to 48 kHz and 24 bits, from the front speakers */
	static const uint8_t stereo[] = { 0x23, 0x09, 0x07, 0x07, 0x83, 0x01, 0, 0 };
	size_t declared = edid_declared_size(edid), first = 0;
	bool has_formats = false;
	struct bytes data;

	for (size_t at = EDID_BLOCK; at < declared && at + EDID_BLOCK <= edid->len;
	     at += EDID_BLOCK) {
		uint8_t flags = edid->data[at + CTA_FLAGS];

		if (!is_cta(edid, at))
			continue;
		first = first ?: at;
		flags = on ? flags | CTA_BASIC_AUDIO : flags & ~CTA_BASIC_AUDIO;
		put(edid, at + CTA_FLAGS, &flags, 1);
		if (edid->data[at + 1] < 3)
			continue;
		data = cta_data(edid->data + at, on, &has_formats);
		put_cta_data(edid, at, &data);
		bytes_free(&data);
	}
	if (on && !first)
		fail(EXIT_INPUT, "--audio: this EDID has no CTA-861 block, so it is not for HDMI");
	if (!on || has_formats || edid->data[first + 1] < 3)
		return;

	data = cta_data(edid->data + first, false, &has_formats);
	bytes_add(&data, stereo, sizeof(stereo));
	if (!put_cta_data(edid, first, &data))
		say("warning: there is room only for the flag of basic audio, and not for formats");
	bytes_free(&data);
}
