// SPDX-License-Identifier: GPL-2.0
/* New detailed timings, and everything that tells a host which mode is preferred. */
#include "lists.h"

#define PICTURE_SIZE		12	/* three bytes of a detailed timing */
#define HAS_PREFERRED_TIMING	0x02
#define FIRST_TIMING		129	/* in a list of preferences */

/* The screen is as big as it was, whatever the mode. */
void get_picture_size(const struct bytes *edid, uint8_t size[3])
{
	const uint8_t *cm = edid->data + EDID_SIZE_CM;
	unsigned int width = cm[1] ? cm[0] * 10 : 0, height = cm[0] ? cm[1] * 10 : 0;

	if (is_timing(edid->data + EDID_DESCRIPTORS))
		memcpy(size, edid->data + EDID_DESCRIPTORS + PICTURE_SIZE, 3);
	else
		memcpy(size, (uint8_t[]) { width, height, width >> 8 << 4 | height >> 8 }, 3);
}

static void describe(uint8_t *descriptor, const struct timing *t, const uint8_t size[3])
{
	must_fit(t);
	timing_encode(descriptor, t);
	memcpy(descriptor + PICTURE_SIZE, size, 3);
}

/* The timing goes after the others, and takes nobody's place. */
void add_timing(struct bytes *edid, const struct timing *t, const uint8_t size[3])
{
	uint8_t descriptor[EDID_DESCRIPTOR_SIZE];
	struct cta cta = { };
	struct base base;

	describe(descriptor, t, size);
	base_load(&base, edid);
	if (base.count < BASE_DESCRIPTORS) {
		base_insert(&base, base.timings, descriptor);
		base_store(&base, edid, false);
		return;
	}
	while (cta_next(&cta, edid)) {
		memcpy(cta.timings + cta.timings_len, descriptor, sizeof(descriptor));
		cta.timings_len += sizeof(descriptor);
		if (cta_store(&cta, edid))
			return;
	}
	fail(EXIT_INPUT, "this EDID has no room for the timing of %s: ask for fewer modes",
	     timing_name(t));
}

void set_preferred(struct bytes *edid, const struct timing *t, const uint8_t size[3])
{
	struct mode mode = timing_mode(t);
	uint8_t descriptor[EDID_DESCRIPTOR_SIZE];
	struct base base;

	describe(descriptor, t, size);
	base_load(&base, edid);
	for (size_t i = base.timings; i--;) {
		struct timing old = timing_decode(base.descriptors[i]);
		struct mode other = timing_mode(&old);

		if (mode_matches(&mode, &other))
			base_remove(&base, i);
	}
	base_insert(&base, 0, descriptor);
	base_store(&base, edid, true);
	/* From EDID 1.4 on, the first timing is always the preferred one. */
	if (edid->data[EDID_VERSION + 1] < 4)
		edid_put_byte(edid, EDID_FEATURES,
			      edid->data[EDID_FEATURES] | HAS_PREFERRED_TIMING);
}

/* Only one size may be native. @native is NULL for none. */
static void clear_other_native_codes(struct cta *cta, const struct timing *native)
{
	for (uint8_t *b = cta->data; b < cta->data + cta->data_len; b += 1 + data_length(b)) {
		for (size_t i = data_tag(b) == DATA_VIDEO ? data_length(b) : 0; i; i--) {
			const struct timing *t = vic_timing(svd_vic(b[i]));

			if (t && (!native || t->interlaced || t->h.active != native->h.active ||
				  t->v.active != native->v.active))
				b[i] = svd_vic(b[i]);
		}
	}
}

/*
 * A host that reads CTA-861 prefers the first video code, unless the first timing is native or
 * is in a list of preferences. It cannot be native if it is interlaced, or beside DisplayID.
 */
void confirm_preferred(struct bytes *edid)
{
	static const uint8_t preferences[] = { 0xe2, DATA_PREFERENCES & 0xff, FIRST_TIMING };
	struct timing first = timing_decode(edid->data + EDID_DESCRIPTORS);
	bool native = !first.interlaced && !edid_next_block(edid, 0, EDID_DISPLAYID);
	bool settled = native, has_codes = false;
	struct cta cta = { };

	cta_forget_timing_order(edid);
	while (cta_next(&cta, edid)) {
		uint8_t flags = edid->data[cta.at + CTA_FLAGS] & ~NATIVE_COUNT;

		/* The first revision has no flags, and takes the first timing as native. */
		if (edid->data[cta.at + CTA_REVISION] < 2 && native)
			continue;
		if (edid->data[cta.at + CTA_REVISION] < 2)
			edid_put_byte(edid, cta.at + CTA_REVISION, 3);
		edid_put_byte(edid, cta.at + CTA_FLAGS, flags | native);
		clear_other_native_codes(&cta, native ? &first : NULL);
		cta_store(&cta, edid);
		has_codes |= !!cta_find(&cta, DATA_VIDEO, NULL);
		if (has_codes && !settled) {
			cta_insert(&cta, NULL, cta.data + cta.data_len, preferences,
				   sizeof(preferences));
			settled = cta_store_tightly(&cta, edid);
		}
	}
	if (has_codes && !settled)
		fail(EXIT_INPUT, "the CTA-861 block has no room to prefer %s: %s",
		     timing_name(&first), "make some with --drop-mode or --audio off");
}
