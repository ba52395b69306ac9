// SPDX-License-Identifier: GPL-2.0
/* A CTA-861 block as its data blocks and its detailed timings. */
#include "blocks.h"

/* Loads the block after @cta's, or the first. Returns false if there is none. */
bool cta_next(struct cta *cta, const struct bytes *edid)
{
	const uint8_t *block;
	size_t start, end;

	cta->at = edid_next_block(edid, cta->at, EDID_CTA);
	if (!cta->at)
		return false;
	block = edid->data + cta->at;
	start = block[CTA_TIMINGS] ?: CTA_DATA;
	if (start < CTA_DATA || start >= EDID_BLOCK)
		fail(EXIT_INPUT, "the CTA-861 block is damaged: --base-block leaves it out");
	for (end = start; block[CTA_TIMINGS] && end + EDID_DESCRIPTOR_SIZE < EDID_BLOCK &&
	     (is_timing(block + end) || block[end + 3]);)
		end += EDID_DESCRIPTOR_SIZE;
	cta->timings_len = end - start;
	memcpy(cta->timings, block + start, cta->timings_len);

	memset(cta->data, 0, sizeof(cta->data));
	cta->data_len = block[CTA_REVISION] < 3 ? 0 : start - CTA_DATA;
	memcpy(cta->data, block + CTA_DATA, cta->data_len);
	/* Some EDIDs' last data block claims more bytes than there are. */
	for (size_t at = 0; at < cta->data_len; at += 1 + data_length(cta->data + at)) {
		size_t left = cta->data_len - at - 1;

		if (data_length(cta->data + at) <= left)
			continue;
		cta->data[at] = (cta->data[at] & ~31) | left;
		/* So little is no whole entry of any list. */
		if (left < 3)
			cta->data_len = at;
	}
	return true;
}

/* Returns false, and changes nothing, if there is no room. */
bool cta_store(const struct cta *cta, struct bytes *edid)
{
	uint8_t body[EDID_BLOCK - 1] = { };
	size_t start = CTA_DATA + cta->data_len;
	struct cta old = { .at = cta->at - EDID_BLOCK };

	if (start + cta->timings_len > sizeof(body))
		return false;
	cta_next(&old, edid);
	if (old.data_len == cta->data_len && old.timings_len == cta->timings_len &&
	    !memcmp(old.data, cta->data, old.data_len) &&
	    !memcmp(old.timings, cta->timings, old.timings_len))
		return true;

	memcpy(body, edid->data + cta->at, CTA_DATA);
	body[CTA_TIMINGS] = start;
	memcpy(body + CTA_DATA, cta->data, cta->data_len);
	memcpy(body + start, cta->timings, cta->timings_len);
	edid_put(edid, cta->at, body, sizeof(body));
	return true;
}

enum data_tag data_tag(const uint8_t *block)
{
	if (*block >> 5 == 7 && data_length(block))
		return DATA_EXTENDED | block[1];
	return *block >> 5;
}

/* The first data block with that tag, and with the three bytes of @oui unless that is NULL */
uint8_t *cta_find(struct cta *cta, enum data_tag tag, const char *oui)
{
	for (uint8_t *b = cta->data; b < cta->data + cta->data_len; b += 1 + data_length(b))
		if (data_tag(b) == tag && (!oui || (data_length(b) >= 3 && !memcmp(b + 1, oui, 3))))
			return b;
	return NULL;
}

/* The HDMI Forum's fields have the same places in either of two data blocks. */
uint8_t *cta_find_forum(struct cta *cta)
{
	uint8_t *block = cta_find(cta, DATA_VENDOR, OUI_HDMI_FORUM);

	if (!block)
		block = cta_find(cta, DATA_SINK, NULL);
	return block && data_length(block) >= 7 ? block : NULL;
}

/* These two change the data block @block; or with NULL for it, they add or remove whole ones. */
void cta_insert(struct cta *cta, uint8_t *block, uint8_t *at, const void *data, size_t len)
{
	memmove(at + len, at, cta->data + cta->data_len - at);
	memcpy(at, data, len);
	cta->data_len += len;
	if (block)
		*block += len;
}

void cta_remove(struct cta *cta, uint8_t *block, uint8_t *at, size_t len)
{
	cta->data_len -= len;
	memmove(at, at + len, cta->data + cta->data_len - at);
	if (block)
		*block -= len;
}

void cta_remove_all(struct cta *cta, enum data_tag tag, const char *oui)
{
	for (uint8_t *block; (block = cta_find(cta, tag, oui));)
		cta_remove(cta, NULL, block, 1 + data_length(block));
}

/* What refers to the detailed timings by their numbers must go when those change. */
void cta_forget_timing_order(struct bytes *edid)
{
	struct cta cta = { };

	while (cta_next(&cta, edid)) {
		uint8_t flags = edid->data[cta.at + CTA_FLAGS];

		if (flags & NATIVE_COUNT)
			edid_put_byte(edid, cta.at + CTA_FLAGS, (flags & ~NATIVE_COUNT) | 1);
		cta_remove_all(&cta, DATA_PREFERENCES, NULL);
		cta_remove_all(&cta, DATA_NATIVE, NULL);
		cta_store(&cta, edid);
	}
}
