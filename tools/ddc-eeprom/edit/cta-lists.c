// SPDX-License-Identifier: GPL-2.0
/* The lists of modes in CTA-861 blocks, and the maps that refer to places in them. */
#include "lists.h"

#define UHD_VIC_FLAG 0x08

/* What HDMI 1.4's own codes, from 1, are called in CTA-861 */
static const uint8_t hdmi_vics[] = { 0, 95, 94, 93, 98 };

static unsigned int vic_of_hdmi(uint8_t code)
{
	return code < ARRAY_SIZE(hdmi_vics) ? hdmi_vics[code] : 0;
}

static bool visit_vic(struct walk *w, unsigned int vic)
{
	return vic_timing(vic) && w->visit(w, vic_timing(vic));
}

/* Returns the byte of HDMI's vendor block with the lengths of its two lists, or NULL. */
static uint8_t *hdmi_lengths(uint8_t *block)
{
	size_t at = 10;

	if (!block || data_length(block) < at || !(block[8] & 0x20))
		return NULL;
	/* Two pairs of latencies may come first. */
	if (block[8] & 0x80)
		at += block[8] & 0x40 ? 4 : 2;
	if (at + (block[at] >> 5) + (block[at] & 31) > data_length(block))
		return NULL;
	return block + at;
}

static uint32_t without_bit(uint32_t map, size_t bit)
{
	uint32_t below = (1U << bit) - 1;

	return (map & below) | (map >> 1 & ~below);
}

/* HDMI's 3D formats name the first 16 short video descriptors, by a mask and by a list. */
static void renumber_3d(struct cta *cta, size_t index)
{
	uint8_t *block = cta_find(cta, DATA_VENDOR, OUI_HDMI), *lengths = hdmi_lengths(block), *at;
	unsigned int multi;

	if (!lengths || index >= 16)
		return;
	multi = lengths[-1] >> 5 & 3;
	at = lengths + 1 + (*lengths >> 5);
	if (multi == 2 && (*lengths & 31) >= 4) {
		uint32_t mask = without_bit(at[2] << 8 | at[3], index);

		at[2] = mask >> 8;
		at[3] = mask;
	}
	at += multi < 3 ? 2 * multi : 0;
	for (uint8_t *end; at < (end = lengths + 1 + (*lengths >> 5) + (*lengths & 31));) {
		size_t len = (*at & 15) >= 8 && at + 1 < end ? 2 : 1;

		if (*at >> 4 == index) {
			cta_remove(cta, block, at, len);
			*lengths -= len;
			continue;
		}
		if (*at >> 4 > index)
			*at -= 0x10;
		at += len;
	}
}

static void renumber_420_map(struct cta *cta, size_t index)
{
	uint8_t *block = cta_find(cta, DATA_420_MAP, NULL), any = 0;
	size_t len = block ? data_length(block) - 1 : 0;

	for (size_t i = index / 8; i < len; i++) {
		uint32_t bits = block[2 + i] | (i + 1 < len ? block[3 + i] << 8 : 0);

		block[2 + i] = without_bit(bits, i == index / 8 ? index % 8 : 0);
	}
	for (size_t i = 0; i < len; i++)
		any |= block[2 + i];
	if (len && !any)
		cta_remove(cta, NULL, block, len + 2);
}

/* @index counts the short video descriptors of all blocks. */
static void renumber(struct bytes *edid, size_t index)
{
	struct cta cta = { };

	while (cta_next(&cta, edid)) {
		renumber_3d(&cta, index);
		renumber_420_map(&cta, index);
		cta_store(&cta, edid);
	}
}

/* The places of the dropped short video descriptors are added to @dropped. */
static void walk_codes(struct walk *w, struct cta *cta, uint8_t *block, size_t *index,
		       struct bytes *dropped)
{
	enum data_tag tag = data_tag(block);

	w->indirect = tag != DATA_VIDEO;
	for (uint8_t *at = block + (tag == DATA_VIDEO ? 1 : 2); at <= block + data_length(block);) {
		/* Among preferences, the numbers from 128 to 192 are no codes. */
		if (!visit_vic(w, tag == DATA_PREFERENCES ? *at : svd_vic(*at))) {
			*index += tag == DATA_VIDEO;
			at++;
			continue;
		}
		w->order_changed |= tag == DATA_VIDEO && (!*index || *at != svd_vic(*at));
		w->order_changed |= tag == DATA_PREFERENCES;
		cta_remove(cta, block, at, 1);
		if (tag == DATA_VIDEO && *index <= UINT8_MAX)
			bytes_add_byte(dropped, *index);
	}
	w->indirect = false;
}

static void walk_hdmi_codes(struct walk *w, struct cta *cta)
{
	uint8_t *block = cta_find(cta, DATA_VENDOR, OUI_HDMI), *lengths = hdmi_lengths(block);

	if (!lengths || !(*lengths >> 5))
		return;
	for (size_t i = *lengths >> 5; i; i--) {
		if (visit_vic(w, vic_of_hdmi(lengths[i]))) {
			cta_remove(cta, block, lengths + i, 1);
			*lengths -= 1 << 5;
		}
	}
	/* The fields for video go when they say nothing more. */
	if (!*lengths && !lengths[-1]) {
		cta_remove(cta, block, lengths - 1, 2);
		block[8] &= ~0x20;
	}
}

static void walk_data_blocks(struct walk *w, struct cta *cta, size_t *index, struct bytes *dropped)
{
	for (uint8_t *block = cta->data; block < cta->data + cta->data_len;) {
		unsigned int tag = data_tag(block);
		size_t before = data_length(block), empty = tag >= DATA_EXTENDED;
		/* Video formats, and DisplayID's timings of the types VII, VIII and X */
		bool unread = tag == 6 || tag == 0x722 || tag == 0x723 || tag == 0x72a;

		if (tag == DATA_VIDEO || tag == DATA_420_ONLY || tag == DATA_PREFERENCES)
			walk_codes(w, cta, block, index, dropped);
		w->incomplete |= unread && !w->strict;
		w->order_changed |= unread && w->strict;

		if ((unread && w->strict) ||
		    (data_length(block) < before && data_length(block) == empty))
			cta_remove(cta, NULL, block, 1 + data_length(block));
		else
			block += 1 + data_length(block);
	}
}

static void remove_timing(struct cta *cta, uint8_t *d)
{
	cta->timings_len -= EDID_DESCRIPTOR_SIZE;
	memmove(d, d + EDID_DESCRIPTOR_SIZE, cta->timings + cta->timings_len - d);
}

static void walk_timings(struct walk *w, struct cta *cta)
{
	for (uint8_t *d = cta->timings; d < cta->timings + cta->timings_len;) {
		struct timing timing = timing_decode(d);

		if (!is_timing(d) || !w->visit(w, &timing)) {
			d += EDID_DESCRIPTOR_SIZE;
			continue;
		}
		remove_timing(cta, d);
		w->order_changed = true;
	}
}

void walk_cta(struct walk *w)
{
	struct bytes dropped = { };
	struct cta cta = { };
	size_t index = 0;

	while (cta_next(&cta, w->edid)) {
		walk_data_blocks(w, &cta, &index, &dropped);
		walk_hdmi_codes(w, &cta);
		walk_timings(w, &cta);
		cta_store(&cta, w->edid);
	}
	for (size_t i = 0; i < dropped.len; i++)
		renumber(w->edid, dropped.data[i]);
	bytes_free(&dropped);
}

/* As cta_store(), but it makes room by giving up last timings that a code of the block says too. */
bool cta_store_tightly(struct cta *cta, struct bytes *edid)
{
	uint8_t *video = cta_find(cta, DATA_VIDEO, NULL);

	for (size_t at = cta->timings_len; !cta_store(cta, edid);) {
		struct timing t;

		if (!at || !video)
			return false;
		at -= EDID_DESCRIPTOR_SIZE;
		t = timing_decode(cta->timings + at);
		for (size_t i = data_length(video); i; i--) {
			const struct timing *coded = vic_timing(svd_vic(video[i]));

			if (coded && same_timing(coded, &t)) {
				remove_timing(cta, cta->timings + at);
				break;
			}
		}
	}
	return true;
}

/*
 * Some HDMI sources read nothing but the codes. A new one goes last, so that the others keep
 * their places. Returns whether a code stands for @t now.
 */
bool add_vic(struct bytes *edid, const struct timing *t)
{
	struct mode mode = timing_mode(t);
	uint8_t vic = find_vic(&mode), *block;
	struct cta cta = { }, last = { };
	size_t video = SIZE_MAX;

	if (!vic || !same_timing(t, vic_timing(vic)))
		return false;
	while (cta_next(&cta, edid)) {
		if (!last.at && edid->data[cta.at + CTA_REVISION] >= 3)
			last = cta;
		for (uint8_t *b = cta.data; b < cta.data + cta.data_len; b += 1 + data_length(b)) {
			enum data_tag tag = data_tag(b);

			if (tag != DATA_VIDEO && tag != DATA_420_ONLY)
				continue;
			for (size_t i = tag == DATA_VIDEO ? 1 : 2; i <= data_length(b); i++)
				if (vic_timing(svd_vic(b[i])) == vic_timing(vic))
					return tag == DATA_VIDEO;
			if (tag == DATA_VIDEO) {
				last = cta;
				video = b - cta.data;
			}
		}
	}
	if (!last.at)
		return false;
	if (video == SIZE_MAX || data_length(last.data + video) == 31) {
		video = last.data_len;
		cta_insert(&last, NULL, last.data + video, &(uint8_t) { DATA_VIDEO << 5 }, 1);
	}
	block = last.data + video;
	cta_insert(&last, block, block + 1 + data_length(block), &vic, 1);
	return cta_store_tightly(&last, edid);
}

/* HDMI 2.1 has a flag for a sink that lists a 4K mode by both of its codes. */
void update_uhd_flag(struct bytes *edid, bool may_set)
{
	struct cta cta = { };

	while (cta_next(&cta, edid)) {
		uint8_t *lengths = hdmi_lengths(cta_find(&cta, DATA_VENDOR, OUI_HDMI));
		uint8_t *video = cta_find(&cta, DATA_VIDEO, NULL), *forum = cta_find_forum(&cta);

		if (!forum || !(may_set || forum[7] & UHD_VIC_FLAG))
			continue;
		forum[7] &= ~UHD_VIC_FLAG;
		for (size_t i = lengths && video ? *lengths >> 5 : 0; i; i--)
			if (memchr(video + 1, vic_of_hdmi(lengths[i]), data_length(video)))
				forum[7] |= UHD_VIC_FLAG;
		cta_store(&cta, edid);
	}
}
