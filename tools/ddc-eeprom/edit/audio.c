// SPDX-License-Identifier: GPL-2.0
/* Whether an EDID offers sound. */
#include "edit.h"
#include "lists.h"

#define BASIC_AUDIO		0x40
#define RGB_AND_PREFERRED	0x0a
#define ADVICE "Edit a preset such as 1080p-audio, with --identity-from and --mode"

static bool is_audio_data(const uint8_t *block)
{
	enum data_tag tag = data_tag(block);

	/* The extended tags from 16 to 31 are all for audio. */
	return tag == DATA_AUDIO || tag == DATA_SPEAKERS || (tag & ~15) == (DATA_EXTENDED | 16);
}

static void remove_audio_data(struct cta *cta)
{
	for (uint8_t *block = cta->data; block < cta->data + cta->data_len;) {
		if (is_audio_data(block))
			cta_remove(cta, NULL, block, 1 + data_length(block));
		else
			block += 1 + data_length(block);
	}
}

/* HDMI requires EDID 1.3, in which some of 1.4's fields have no meaning or another. */
static void convert_to_1_3(struct bytes *edid)
{
	size_t at = find_descriptor(edid, EDID_LIMITS);
	uint8_t d[EDID_DESCRIPTOR_SIZE];

	if (!at || !is_timing(edid->data + EDID_DESCRIPTORS))
		fail(EXIT_INPUT, "--audio: HDMI needs range limits and a preferred mode. " ADVICE);
	memcpy(d, edid->data + at, sizeof(d));
	/* The limits have no offsets and name no formula, and they must cover every mode. */
	for (int i = 0; i < 4; i++)
		if (d[4] & 1 << i)
			d[5 + i] = 255;
	d[4] = 0;
	memcpy(d + 10, "\0\n      ", 8);
	edid_put(edid, at, d, sizeof(d));

	edid_put_byte(edid, EDID_VERSION + 1, 3);
	edid_put_byte(edid, EDID_INPUT, 0x80);
	edid_put_byte(edid, EDID_FEATURES, (edid->data[EDID_FEATURES] & 0xe4) | RGB_AND_PREFERRED);
	if (edid->data[EDID_WEEK] > 53)
		edid_put_byte(edid, EDID_WEEK, 0);
	cover_all_modes(edid);
	edid_add_block_map(edid);
}

/* Without HDMI's vendor block, a source sees DVI and sends no sound. */
static void add_hdmi(struct bytes *edid)
{
	/* The physical address is 1.0.0.0. */
	static const uint8_t hdmi[] = { 0x65, 0x03, 0x0c, 0, 0x10, 0 };
	struct cta cta = { };

	while (cta_next(&cta, edid))
		if (cta_find(&cta, DATA_VENDOR, OUI_HDMI))
			return;
	if (!cta_next(&cta, edid) || !edid_is_digital(edid))
		fail(EXIT_INPUT, "--audio: this EDID is analog, or has no CTA-861 block. " ADVICE);
	if (edid->data[cta.at + CTA_REVISION] < 3)
		edid_put_byte(edid, cta.at + CTA_REVISION, 3);
	/* The Forum's block must follow it at once. */
	cta_insert(&cta, NULL, cta_find_forum(&cta) ?: cta.data + cta.data_len, hdmi, sizeof(hdmi));
	if (!cta_store_tightly(&cta, edid))
		fail(EXIT_INPUT, "--audio: the CTA-861 block has no room for HDMI's block: %s",
		     "make some with --drop-mode");
	if (edid->data[EDID_VERSION + 1] != 3)
		convert_to_1_3(edid);
}

/* Hosts take either the flag or a list of formats as an offer of sound. */
void edit_audio(struct bytes *edid, bool on)
{
	/* Two channels of PCM at up to 48 kHz and 24 bits, from the front speakers */
	static const uint8_t stereo[] = { 0x23, 0x09, 0x07, 0x07, 0x83, 0x01, 0, 0 };
	struct cta cta = { }, first = { };
	bool has_formats = false;

	if (on)
		add_hdmi(edid);
	while (cta_next(&cta, edid)) {
		uint8_t flags = edid->data[cta.at + CTA_FLAGS] & ~BASIC_AUDIO;

		if (edid->data[cta.at + CTA_REVISION] < 2)
			continue;
		if (!first.at)
			first = cta;
		edid_put_byte(edid, cta.at + CTA_FLAGS, on ? flags | BASIC_AUDIO : flags);
		has_formats |= !!cta_find(&cta, DATA_AUDIO, NULL);
		if (!on)
			remove_audio_data(&cta);
		cta_store(&cta, edid);
	}
	if (!on || has_formats)
		return;

	remove_audio_data(&first);
	cta_insert(&first, NULL, first.data + first.data_len, stereo, sizeof(stereo));
	if (!cta_store(&first, edid))
		say("warning: there is room only for the flag of basic audio, and not for formats");
}
