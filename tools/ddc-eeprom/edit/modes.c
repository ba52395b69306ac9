// SPDX-License-Identifier: GPL-2.0
/* Which modes an EDID offers. All are read into one list, on which each option decides. */
#include "edit.h"
#include "lists.h"

#define CONTINUOUS	0x01

struct entry {
	struct timing timing;
	bool indirect;
};

struct plan {
	struct walk walk;
	struct bytes list;		/* of entries */
	struct timing wanted[MOST_MODES];
	size_t num_wanted;
	struct mode drops[MOST_MODES];
	size_t num_drops;
	struct timing limit;		/* its clock is 0 if there is none */
	bool only;
	bool keeps_vga;
};

/* Begins with NULL, and returns it after the last entry. */
static const struct entry *next_entry(const struct plan *p, const struct entry *e)
{
	e = e ? e + 1 : (void *)p->list.data;
	return e && (uint8_t *)e < p->list.data + p->list.len ? e : NULL;
}

static bool exceeds(const struct timing *t, const struct timing *limit)
{
	return limit->khz && (t->h.active > limit->h.active || t->v.active > limit->v.active ||
			      t->khz > limit->khz);
}

static bool is_named(const struct mode *name, const struct timing *t)
{
	struct mode mode = timing_mode(t);

	return mode_matches(name, &mode);
}

static bool must_go(struct walk *walk, const struct timing *t)
{
	const struct plan *p = (struct plan *)walk;

	if (p->keeps_vga && same_timing(t, vic_timing(1)))
		return false;
	for (size_t i = 0; i < p->num_drops; i++)
		if (is_named(&p->drops[i], t))
			return true;
	for (size_t i = 0; p->only && !walk->indirect && i < p->num_wanted; i++)
		if (same_timing(t, &p->wanted[i]))
			return false;
	return p->only || exceeds(t, &p->limit);
}

static bool add_entry(struct walk *walk, const struct timing *t)
{
	struct entry entry = { *t, walk->indirect };

	bytes_add(&((struct plan *)walk)->list, &entry, sizeof(entry));
	return false;
}

static void walk_all(struct plan *p, bool (*visit)(struct walk *, const struct timing *))
{
	p->walk.visit = visit;
	walk_base(&p->walk);
	walk_cta(&p->walk);
	walk_displayid(&p->walk);
}

/* Returns what the modes need. */
static struct span read_list(struct plan *p)
{
	struct span span = { };

	p->list.len = 0;
	walk_all(p, add_entry);
	for (const struct entry *e = NULL; (e = next_entry(p, e));)
		span_add(&span, &e->timing);
	return span;
}

static bool is_listed(const struct plan *p, const struct timing *t)
{
	for (const struct entry *e = NULL; (e = next_entry(p, e));)
		if (!e->indirect && same_timing(&e->timing, t))
			return true;
	return false;
}

/* A larger picture is worth more, and of one size the rate that is nearest to the old one. */
static double worth(const struct timing *t, const struct timing *old)
{
	double hz = timing_mode(t).hz - (timing_mode(old).hz ?: 60);
	/* The wide formats of 576 lines and fewer repeat each of 720 pixels. */
	double width = t->v.active <= 576 && t->h.active % 720 == 0 ? 720 : t->h.active;
	double pixels = width * t->v.active / (t->interlaced ? 3 : 1);

	if (t->h.active == old->h.active && t->v.active == old->v.active && !t->interlaced)
		pixels *= 100;
	return pixels - (hz < 0 ? -hz : hz);
}

/* A mode that the EDID's own limits rule out would not be used, so any other comes before it. */
static const struct timing *find_best(const struct plan *p, const struct timing *old)
{
	unsigned int khz = clock_limit(p->walk.edid);
	const struct timing *best[2] = { };

	for (const struct entry *e = NULL; (e = next_entry(p, e));) {
		const struct timing **rival = &best[e->timing.khz > khz];

		if (!e->indirect && !timing_misfit(&e->timing) &&
		    (!*rival || worth(&e->timing, old) > worth(*rival, old)))
			*rival = &e->timing;
	}
	return best[0] ?: best[1];
}

static void read_options(struct plan *p, const struct mode_options *o, bool force)
{
	/* A VGA tube needs the full blanking to bring its beam back. */
	enum blanking blanking = edid_is_digital(p->walk.edid) ? REDUCED_BLANKING : FULL_BLANKING;
	bool has_cta = edid_next_block(p->walk.edid, 0, EDID_CTA);

	if (o->limit)
		p->limit = choose_timing("--limit", o->limit, blanking);
	for (; p->num_wanted < o->num_modes; p->num_wanted++) {
		const struct mode_text *mode = &o->modes[p->num_wanted];
		struct timing *t = &p->wanted[p->num_wanted];

		if (mode->is_modeline)
			*t = parse_modeline(mode->text);
		else
			*t = choose_timing("--mode", mode->text, blanking);
		if (exceeds(t, &p->limit))
			fail(EXIT_USAGE, "%s is beyond --limit %s", timing_name(t), o->limit);
	}
	for (; p->num_drops < o->num_drops; p->num_drops++) {
		p->drops[p->num_drops] = parse_mode("--drop-mode", o->drops[p->num_drops]);
		if (has_cta && is_named(&p->drops[p->num_drops], vic_timing(1)))
			fail(EXIT_INPUT, "CTA-861 requires 640x480@60: drop only its other rates");
	}
	p->only = o->only;
	p->keeps_vga = has_cta && !force;
	if (p->keeps_vga && exceeds(vic_timing(1), &p->limit))
		fail(EXIT_INPUT, "CTA-861 requires 640x480@60, which is beyond --limit %s: %s",
		     o->limit, "use --base-block or --force");
}

static void drop_modes(struct plan *p, const struct mode_options *o)
{
	struct bytes *edid = p->walk.edid;

	read_list(p);
	for (size_t i = 0; i < p->num_drops; i++) {
		bool found = false;

		for (const struct entry *e = NULL; (e = next_entry(p, e));)
			found |= is_named(&p->drops[i], &e->timing);
		if (!found)
			say("warning: this EDID has no %s", o->drops[i]);
	}
	p->walk.strict = p->only || p->limit.khz;
	p->walk.incomplete = false;
	walk_all(p, must_go);
	p->walk.strict = false;
	if (p->num_drops && p->walk.incomplete)
		say("warning: this EDID has a rare kind of list, from which nothing was dropped");
	if (p->only || p->limit.khz)
		edid_put_byte(edid, EDID_FEATURES, edid->data[EDID_FEATURES] & ~CONTINUOUS);
	if (p->num_drops && edid->data[EDID_FEATURES] & CONTINUOUS)
		say("warning: this EDID allows any mode within its range limits, listed or not");
}

/* Each mode is listed in the shortest form that says it exactly. */
static void add_modes(struct plan *p, const uint8_t size[3])
{
	struct bytes *edid = p->walk.edid;
	struct span span = { };

	for (size_t i = 0; i < p->num_wanted; i++) {
		const struct timing *t = &p->wanted[i];
		bool has_code = add_vic(edid, t);

		read_list(p);
		if (!i)
			set_preferred(edid, t, size);
		else if (!has_code && !is_listed(p, t) && !add_standard_timing(edid, t))
			add_timing(edid, t, size);
		if (t->khz < LEAST_USUAL_KHZ)
			say("warning: %s has a clock of %.2f MHz, and some sources ignore %s",
			    timing_name(t), t->khz / 1000.0, "less than 10 MHz");
		span_add(&span, t);
	}
	widen_range_limits(edid, &span);
	raise_tmds_limit(edid, span.khz, read_list(p).khz);
}

/* Only if the limit has left no mode at all does the EDID gain one. */
static void replace_preferred(struct plan *p, const struct timing *old, const uint8_t size[3])
{
	const struct timing *best = find_best(p, old);

	if (best) {
		say("the preferred mode is now %s", timing_name(best));
		set_preferred(p->walk.edid, best, size);
	} else if (p->limit.khz && !must_go(&p->walk, &p->limit)) {
		say("warning: no mode of this EDID is left, so it now offers %s",
		    timing_name(&p->limit));
		p->wanted[p->num_wanted++] = p->limit;
		add_modes(p, size);
	} else {
		fail(EXIT_INPUT, "that is the preferred mode: name another with --mode");
	}
	p->walk.order_changed = true;
}

static void lower_limits(struct plan *p)
{
	struct span span = read_list(p);

	if (p->limit.khz) {
		lower_tmds_limit(p->walk.edid, p->limit.khz);
		if (!p->only)
			span.khz = p->limit.khz;
	}
	narrow_range_limits(p->walk.edid, &span, p->only);
}

static void mention_vga(struct plan *p)
{
	for (size_t i = 0; i < p->num_wanted; i++)
		if (same_timing(&p->wanted[i], vic_timing(1)))
			return;
	if (is_listed(p, vic_timing(1)))
		say("warning: 640x480@60 stays, because CTA-861 requires it. %s",
		    "--force drops it too, and --base-block leaves out HDMI");
}

void cover_all_modes(struct bytes *edid)
{
	struct plan plan = { .walk.edid = edid };
	struct span span = read_list(&plan);

	bytes_free(&plan.list);
	widen_range_limits(edid, &span);
}

/* Drops come first, so that a size can be left with one rate. */
void edit_modes(struct bytes *edid, const struct mode_options *o, bool force)
{
	bool had_timing = is_timing(edid->data + EDID_DESCRIPTORS);
	struct timing first = timing_decode(edid->data + EDID_DESCRIPTORS);
	static struct plan plan;
	struct plan *p = &plan;
	uint8_t size[3];

	plan = (struct plan) { .walk.edid = edid };
	read_options(p, o, force);
	get_picture_size(edid, size);
	drop_modes(p, o);
	read_list(p);
	if (p->num_wanted)
		add_modes(p, size);
	else if (had_timing ? must_go(&p->walk, &first) : p->limit.khz && !p->list.len)
		replace_preferred(p, &first, size);

	if (is_timing(edid->data + EDID_DESCRIPTORS)) {
		first = timing_decode(edid->data + EDID_DESCRIPTORS);
		if (p->num_wanted || displayid_lacks_preferred(edid))
			displayid_prefer(edid, &first);
		if (p->num_wanted || p->walk.order_changed)
			confirm_preferred(edid);
	}
	if (p->only || p->limit.khz)
		lower_limits(p);
	if (p->only && p->keeps_vga)
		mention_vga(p);
	update_uhd_flag(edid, p->num_wanted);
	bytes_free(&p->list);
}
