// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "edid.h"
#include "edit/edit.h"
#include "edit/timing.h"
#include "presets.h"

#define AUDIO_SUFFIX	"-audio"
#define WIDTH_MM	480

/* The timings are those of VESA's DMT and CVT, and of CTA-861. */
static const struct preset {
	const char *name;
	unsigned int khz;
	struct axis h, v;
	uint8_t vics[6];	/* the CTA-861 modes of an HDMI monitor; none for VGA */
} presets[] = {
	{ "720p", 74250, { 1280, 110, 40, 370, true }, { 720, 5, 5, 30, true }, { 4, 19, 1 } },
	{ "1080p", 148500, { 1920, 88, 44, 280, true }, { 1080, 4, 5, 45, true },
	  { 16, 31, 4, 19, 1 } },
	{ "1920x1200", 154000, { 1920, 48, 32, 160, true }, { 1200, 3, 6, 35, false },
	  { 16, 4, 1 } },
	{ "1440p", 241500, { 2560, 48, 32, 160, true }, { 1440, 3, 5, 41, false }, { 16, 4, 1 } },
	{ "2160p30", 297000, { 3840, 176, 88, 560, true }, { 2160, 8, 10, 90, true },
	  { 95, 16, 4, 1 } },
	{ "2160p", 594000, { 3840, 176, 88, 560, true }, { 2160, 8, 10, 90, true },
	  { 97, 95, 16, 4, 1 } },
	{ "vga-640x480", 25180, { 640, 16, 96, 160, false }, { 480, 10, 2, 45, false }, { } },
	{ "vga-800x600", 40000, { 800, 40, 128, 256, true }, { 600, 1, 4, 28, true }, { } },
	{ "vga-1024x768", 65000, { 1024, 24, 136, 320, false }, { 768, 3, 6, 38, false }, { } },
	{ "vga-1280x1024", 108000, { 1280, 48, 112, 408, true }, { 1024, 1, 3, 42, true }, { } },
	{ "vga-1366x768", 85500, { 1366, 70, 143, 426, true }, { 768, 3, 3, 30, true }, { } },
	{ "vga-1600x1200", 162000, { 1600, 64, 192, 560, true }, { 1200, 1, 3, 50, true }, { } },
	{ "vga-1920x1080", 148500, { 1920, 88, 44, 280, true }, { 1080, 4, 5, 45, true }, { } },
	{ "vga-15khz", 13200, { 640, 30, 62, 200, false }, { 240, 3, 3, 22, false }, { } },
};

static bool is_hdmi(const struct preset *p)
{
	return p->vics[0];
}

/* A television's or an arcade machine's tube, which VGA's 31 kHz can damage */
static bool is_15khz(const struct preset *p)
{
	return p->v.active < 480;
}

static unsigned int height_mm(const struct preset *p)
{
	return is_15khz(p) ? WIDTH_MM * 3 / 4 : WIDTH_MM * p->v.active / p->h.active;
}

static void put_timing(uint8_t *d, const struct preset *p)
{
	timing_encode(d, &(struct timing) { p->khz, p->h, p->v, false });
	d[12] = WIDTH_MM & 0xff;
	d[13] = height_mm(p);
	d[14] = WIDTH_MM >> 8 << 4 | height_mm(p) >> 8;
}

static void put_limits(uint8_t *d, const struct preset *p)
{
	unsigned int line_khz = p->khz / (p->h.active + p->h.blank);
	const uint8_t limits[EDID_DESCRIPTOR_SIZE] = {
		0, 0, 0, 0xfd, 0, is_hdmi(p) ? 24 : 56, 61, 30, line_khz + 2, p->khz / 10000 + 1,
		0, '\n', ' ', ' ', ' ', ' ', ' ', ' ',
	};

	memcpy(d, limits, sizeof(limits));
	if (is_15khz(p))
		memcpy(d + 7, (uint8_t[]) { 15, 16 }, 2);
}

static void put_base(uint8_t *d, const struct preset *p)
{
	/* The maker is LNX. Then come EDID 1.3 of 2026, a gamma of 2.2 and sRGB's primaries. */
	const uint8_t start[] = {
		0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0, 0x31, 0xd8, p - presets, 1, 0, 0, 0, 0,
		0, 36, 1, 3, is_hdmi(p) ? 0x80 : 0x0e, WIDTH_MM / 10, (height_mm(p) + 5) / 10, 120,
		0x0e, 0xee, 0x91, 0xa3, 0x54, 0x4c, 0x99, 0x26, 0x0f, 0x50, 0x54,
		/* 640x480, and 800x600 and 1024x768 where they fit */
		(p->v.active >= 480) << 5 | (p->v.active >= 600), (p->v.active >= 768) << 3, 0,
	};

	memcpy(d, start, sizeof(start));
	memset(d + sizeof(start), 1, EDID_DESCRIPTORS - sizeof(start));
	put_timing(d + EDID_DESCRIPTORS, p);
	put_limits(d + EDID_DESCRIPTORS + EDID_DESCRIPTOR_SIZE, p);
	for (int i = 2; i < 4; i++)
		d[EDID_DESCRIPTORS + i * EDID_DESCRIPTOR_SIZE + 3] = EDID_UNUSED;
	d[EDID_EXTENSION_COUNT] = is_hdmi(p);
}

static void add_cta(struct bytes *edid, const struct preset *p)
{
	size_t modes = strlen((const char *)p->vics);
	bool is_4k = p->v.active == 2160, is_fast = p->khz > 340000;
	/* Physical address 1.0.0.0 and the fastest clock; for 4K, also its older HDMI code. */
	const uint8_t hdmi[] = {
		0x60 | (is_4k ? 11 : 7), 0x03, 0x0c, 0, 0x10, 0, 0,
		is_fast ? 340 / 5 : p->khz / 5000 + 1, 0x20, 0, 0x20, 1,
	};
	/* 600 MHz, SCDC, and 4K by the codes of both HDMI and CTA-861 */
	static const uint8_t hdmi_2[] = { 0x67, 0xd8, 0x5d, 0xc4, 1, 600 / 5, 0x80, 0x08 };
	/* A choice of RGB range, and no overscan */
	static const uint8_t video[] = { 0xe2, 0, 0x4a };

	bytes_add(edid, (uint8_t[]) { EDID_CTA, 3, 0, 0x81, 0x40 | modes }, 5);
	bytes_add(edid, p->vics, modes);
	bytes_add(edid, hdmi, 1 + (hdmi[0] & 0x1f));
	bytes_add(edid, hdmi_2, is_fast ? sizeof(hdmi_2) : 0);
	bytes_add(edid, video, sizeof(video));
	edid->data[EDID_BLOCK + 2] = edid->len - EDID_BLOCK;
	bytes_pad(edid, 2 * EDID_BLOCK, 0);
}

static void build(const struct preset *p, bool audio, struct bytes *edid)
{
	char name[EDID_NAME_SIZE];

	bytes_pad(edid, EDID_BLOCK, 0);
	put_base(edid->data, p);
	if (is_hdmi(p))
		add_cta(edid, p);
	for (size_t at = 0; at < edid->len; at += EDID_BLOCK)
		edid->data[at + EDID_BLOCK - 1] = edid_right_checksum(edid->data + at);

	snprintf(name, sizeof(name), "%s%s", is_hdmi(p) ? "DDC " : "", p->name);
	edit_name(edid, name, false);
	if (audio)
		edit_audio(edid, true);
}

/* Returns false if there is none of that name. */
bool make_preset(const char *name, struct bytes *edid)
{
	for (const struct preset *p = presets; p < presets + ARRAY_SIZE(presets); p++) {
		size_t len = strlen(p->name);

		if (strncmp(name, p->name, len) ||
		    (name[len] && (!is_hdmi(p) || strcmp(name + len, AUDIO_SUFFIX))))
			continue;
		build(p, name[len], edid);
		return true;
	}
	return false;
}

void list_presets(FILE *out)
{
	for (const struct preset *p = presets; p < presets + ARRAY_SIZE(presets); p++) {
		unsigned int pixels = (p->h.active + p->h.blank) * (p->v.active + p->v.blank);

		for (int audio = 0; audio <= is_hdmi(p); audio++)
			fprintf(out, "%s%-*s %s, %ux%u at %u Hz%s\n", p->name,
				16 - (int)strlen(p->name), audio ? AUDIO_SUFFIX : "",
				is_hdmi(p) ? "HDMI" : "VGA", p->h.active, p->v.active,
				(p->khz * 1000 + pixels / 2) / pixels, audio ? ", stereo" : "");
	}
}
