// SPDX-License-Identifier: GPL-2.0
/* The four descriptors of the base block. */
#include "blocks.h"
#include "timing.h"

/* Returns where it is, or 0. */
size_t find_descriptor(const struct bytes *edid, uint8_t tag)
{
	const uint8_t start[] = { 0, 0, 0, tag };

	for (size_t at = EDID_DESCRIPTORS; at < EDID_EXTENSION_COUNT; at += EDID_DESCRIPTOR_SIZE)
		if (!memcmp(edid->data + at, start, sizeof(start)))
			return at;
	return 0;
}

void base_insert(struct base *base, size_t index, const uint8_t *descriptor)
{
	memmove(base->descriptors + index + 1, base->descriptors + index,
		(base->count++ - index) * EDID_DESCRIPTOR_SIZE);
	memcpy(base->descriptors[index], descriptor, EDID_DESCRIPTOR_SIZE);
	base->timings += is_timing(descriptor);
}

void base_remove(struct base *base, size_t index)
{
	base->timings -= index < base->timings;
	memmove(base->descriptors + index, base->descriptors + index + 1,
		(--base->count - index) * EDID_DESCRIPTOR_SIZE);
}

void base_load(struct base *base, const struct bytes *edid)
{
	*base = (struct base) { };
	for (size_t at = EDID_DESCRIPTORS; at < EDID_EXTENSION_COUNT; at += EDID_DESCRIPTOR_SIZE) {
		const uint8_t *d = edid->data + at;

		if (is_timing(d))
			base_insert(base, base->timings, d);
		else if (!d[0] && d[3] != EDID_UNUSED)
			base_insert(base, base->count, d);
	}
}

/* The timing keeps its number, since it goes before those that the block has. */
static bool move_to_cta(struct bytes *edid, const uint8_t *timing)
{
	struct cta cta = { };

	if (!cta_next(&cta, edid))
		return false;
	memmove(cta.timings + EDID_DESCRIPTOR_SIZE, cta.timings, cta.timings_len);
	memcpy(cta.timings, timing, EDID_DESCRIPTOR_SIZE);
	cta.timings_len += EDID_DESCRIPTOR_SIZE;
	return cta_store(&cta, edid);
}

static void make_room(struct base *base, struct bytes *edid, bool force)
{
	size_t index = base->timings - 1;
	char what[64];

	if (base->timings > 1) {
		struct timing timing = timing_decode(base->descriptors[index]);

		if (move_to_cta(edid, base->descriptors[index])) {
			base_remove(base, index);
			return;
		}
		snprintf(what, sizeof(what), "the detailed timing of %s", timing_name(&timing));
	} else {
		/* The last place has what is being added. Hosts need the name and the limits. */
		for (index = base->count - 2; index > base->timings; index--)
			if (base->descriptors[index][3] != EDID_NAME &&
			    base->descriptors[index][3] != EDID_LIMITS)
				break;
		snprintf(what, sizeof(what), "the descriptor with the tag %02x",
			 base->descriptors[index][3]);
	}

	if (!force)
		fail(EXIT_INPUT, "all four descriptors of this EDID are in use: %s %s. %s",
		     "--force gives up", what, "A --serial that is a number needs none");
	say("warning: there is no more room for %s", what);
	base_remove(base, index);
	cta_forget_timing_order(edid);
}

/* If there is one too many, a timing moves to the CTA-861 block; or with @force, one is lost. */
void base_store(struct base *base, struct bytes *edid, bool force)
{
	static const uint8_t unused[EDID_DESCRIPTOR_SIZE] = { [3] = EDID_UNUSED };

	if (base->count > BASE_DESCRIPTORS)
		make_room(base, edid, force);
	/* EDID 1.0 has no descriptors but timings, and differs in nothing else from 1.1. */
	if (!edid->data[EDID_VERSION + 1] && base->timings < BASE_DESCRIPTORS)
		edid_put_byte(edid, EDID_VERSION + 1, 1);
	for (size_t i = 0; i < BASE_DESCRIPTORS; i++)
		edid_put(edid, EDID_DESCRIPTORS + i * EDID_DESCRIPTOR_SIZE,
			 i < base->count ? base->descriptors[i] : unused, EDID_DESCRIPTOR_SIZE);
}
