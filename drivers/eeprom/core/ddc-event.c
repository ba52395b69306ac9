// SPDX-License-Identifier: GPL-2.0
/*
 * Documentation/controllers.rst says which controller has which dialect.
 *
 * A late STOP, or an event from a second controller, can make a message seem to be over when it
 * is not. Such a message is ended in the model, so that a write is never lost, and its link is
 * paused. If more of its bytes arrive, the model takes it up again at the same place.
 */
#include <linux/export.h>

#include "ddc-event.h"

/**
 * ddc_link_init() - Prepare a link, with the exact dialect
 * @link: the link
 * @controller: any pointer that is the same for all links of one controller
 * @addr: the address that the link answers
 */
void ddc_link_init(struct ddc_link *link, const void *controller, u8 addr)
{
	*link = (struct ddc_link) { .controller = controller, .addr = addr };
	link->stream = DDC_NO_EVENT;
}
EXPORT_SYMBOL_GPL(ddc_link_init);

/* Closes the stream, and gives the model what went through it. */
static void ddc_link_absorb(struct ddc_link *link, struct ddc_model *m)
{
	u32 streamed;

	WRITE_ONCE(link->stream, DDC_NO_EVENT);
	/* Pairs with ddc_event_stream(). */
	streamed = smp_load_acquire(&link->streamed);
	if (streamed == link->absorbed)
		return;
	if (m->phase == DDC_READ)
		ddc_model_skip(m, streamed - link->absorbed);
	else if (m->phase == DDC_DATA)
		ddc_model_write_data(m, link->bytes + link->absorbed, streamed - link->absorbed);
	link->absorbed = streamed;
}

static void ddc_link_open_stream(struct ddc_link *link, enum ddc_event event)
{
	link->streamed = 0;
	link->absorbed = 0;
	WRITE_ONCE(link->stream, event);
}

static bool ddc_link_is_reading(const struct ddc_link *link)
{
	return link->state == DDC_LINK_READ_FIRST || link->state == DDC_LINK_READ_NEXT;
}

/* Whether the controller holds a byte that the host gets only if it reads on. */
static bool ddc_link_is_ahead(const struct ddc_link *link)
{
	return link->state == DDC_LINK_READ_NEXT && link->dialect & DDC_AHEAD;
}

static void ddc_events_collect(struct ddc_events *e, struct ddc_model *m)
{
	if (m->ended.outcome == DDC_NOTHING)
		return;
	e->ended[e->num_ended++] = m->ended;
	m->ended.outcome = DDC_NOTHING;
}

/* Ends the active link's message, because @link begins a newer one or resumes an @older one. */
static void ddc_events_hand_over(struct ddc_events *e, struct ddc_link *link, bool older)
{
	struct ddc_link *before = e->active ?: link;
	bool elsewhere = before->controller != link->controller;
	struct ddc_model *m = e->model;

	if (before != link) {
		ddc_link_absorb(before, m);
		/* A controller holds SCL for each byte of a read, so a paused one is over. */
		if (before->paused.phase == DDC_READ)
			before->paused.phase = DDC_IDLE;
	}
	/* Two controllers' events come in any order, so the other may have more bytes to report. */
	if (elsewhere && (older || m->phase == DDC_WORD || m->phase == DDC_DATA))
		before->paused = ddc_model_place(m);
	if (ddc_link_is_ahead(before))
		ddc_model_unread(m);

	/* What looks like a repeated START may be a STOP that has yet to be reported. */
	if ((elsewhere || before->dialect & DDC_LATE_STOP) &&
	    (m->page_filled || m->phase == DDC_READ))
		ddc_model_stop(m, e->now);
	else
		ddc_model_start(m);
	ddc_events_collect(e, m);
	e->active = link;
}

static void ddc_events_begin(struct ddc_events *e, struct ddc_link *link, bool read)
{
	const struct ddc_link *before = e->active ?: link;
	struct ddc_model *m = e->model;

	/* ddc_events_stop() kept the segment after a word address, in case a read followed. */
	if (!read && m->phase == DDC_IDLE && m->block && before->addr != DDC_SEGMENT_ADDR)
		ddc_model_stop(m, e->now);
	if (e->active != link || m->phase == DDC_READ || m->page_filled)
		ddc_events_hand_over(e, link, false);

	link->paused.phase = DDC_IDLE;
	link->state = DDC_LINK_ADDRESSED;
	if (link->next_stop == DDC_STOP_FOR_THIS)
		link->next_stop = DDC_STOP_FOR_EITHER;

	/* The controller has acknowledged the address, so only a write's bytes can be refused. */
	if (!read && link->dialect & DDC_CAN_REFUSE) {
		if (ddc_model_address(m, link->addr, false, e->now))
			return;
		link->state = DDC_LINK_REFUSING;
		ddc_events_collect(e, m);
		/* A late NACK lets the word address through, and a read may rely on it. */
		if (link->dialect & DDC_NACK)
			return;
	}
	ddc_model_address(m, link->addr, read, DDC_NEVER_BUSY);
}

static void ddc_events_resume(struct ddc_events *e, struct ddc_link *link)
{
	ddc_events_hand_over(e, link, true);
	ddc_model_resume(e->model, &link->paused);
	ddc_link_absorb(link, e->model);
	link->paused.phase = DDC_IDLE;
}

static bool ddc_events_write(struct ddc_events *e, struct ddc_link *link, u8 byte)
{
	struct ddc_model *m = e->model;

	/* Some DesignWare blocks report no request for a write that follows a write. */
	if (link->paused.phase != DDC_IDLE && link->paused.phase != DDC_READ)
		ddc_events_resume(e, link);
	else if (e->active != link || link->state == DDC_LINK_IDLE || ddc_link_is_reading(link))
		ddc_events_begin(e, link, false);

	if (!ddc_model_write(m, byte))
		return false;
	if (link->state == DDC_LINK_REFUSING) {
		m->phase = DDC_IGNORE;
		return false;
	}
	link->state = DDC_LINK_WRITING;
	if (m->phase == DDC_DATA)
		ddc_link_open_stream(link, DDC_WRITE_RECEIVED);
	return true;
}

static u8 ddc_events_read(struct ddc_events *e, struct ddc_link *link, enum ddc_event event)
{
	bool next = event == DDC_READ_PROCESSED, goes_on = next && ddc_link_is_reading(link);
	struct ddc_model *m = e->model;
	u8 byte;

	/* Before 6.2, i2c-designware requests every byte of a read. */
	if (link->state == DDC_LINK_READ_FIRST && link->dialect & DDC_AHEAD)
		goes_on = true;

	if (goes_on && link->paused.phase == DDC_READ)
		ddc_events_resume(e, link);
	else if (goes_on && e->active == link && m->phase != DDC_IDLE)
		link->next_stop = DDC_STOP_FOR_THIS;
	else
		ddc_events_begin(e, link, true);

	link->state = next ? DDC_LINK_READ_NEXT : DDC_LINK_READ_FIRST;
	if (m->phase != DDC_READ)
		return DDC_ERASED;
	byte = ddc_model_read(m);
	if (next && link->next_stop == DDC_STOP_FOR_THIS) {
		ddc_model_peek(m, link->bytes, DDC_STREAM_BYTES);
		ddc_link_open_stream(link, event);
	}
	return byte;
}

/* Whether a STOP that is reported now may be an earlier message's. */
static bool ddc_link_may_go_on(const struct ddc_link *link)
{
	if (!(link->dialect & DDC_LATE_STOP))
		return false;
	if (link->next_stop == DDC_STOP_FOR_EITHER)
		return true;
	/* If every new message begins with a request, a needless pause does no harm. */
	return link->requests_writes && (!ddc_link_is_reading(link) || ddc_link_is_ahead(link));
}

static void ddc_events_stop(struct ddc_events *e, struct ddc_link *link)
{
	bool may_go_on = ddc_link_may_go_on(link);
	struct ddc_model *m = e->model;

	if (!may_go_on)
		link->paused.phase = DDC_IDLE;
	if (e->active == link && m->phase != DDC_IDLE) {
		bool addressing = m->phase != DDC_READ && m->phase != DDC_IGNORE && !m->page_filled;

		if (may_go_on)
			link->paused = ddc_model_place(m);
		if (ddc_link_is_ahead(link))
			ddc_model_unread(m);
		/* This may be a repeated START, and the access after it needs the segment. */
		if (addressing && (may_go_on || link->dialect & DDC_FALSE_STOP))
			ddc_model_start(m);
		else
			ddc_model_stop(m, e->now);
	}
	link->next_stop = DDC_STOP_FOR_NONE;
	if (link->paused.phase == DDC_IDLE)
		link->state = DDC_LINK_IDLE;
}

/* Returns false to refuse. @val may be NULL for the events that carry no byte. */
bool ddc_event(struct ddc_events *e, struct ddc_link *link, enum ddc_event event, u8 *val)
{
	bool accepted = true;

	e->num_ended = 0;
	if (e->active == link && link->stream != DDC_NO_EVENT)
		ddc_link_absorb(link, e->model);

	switch (event) {
	case DDC_WRITE_REQUESTED:
		/* A DesignWare block that can tell a write's first byte requests it twice. */
		if (link->state == DDC_LINK_ADDRESSED && link->paused.phase == DDC_IDLE)
			link->requests_writes = true;
		ddc_events_begin(e, link, false);
		accepted = link->state != DDC_LINK_REFUSING;
		break;
	case DDC_WRITE_RECEIVED:
		accepted = ddc_events_write(e, link, *val);
		break;
	case DDC_READ_REQUESTED:
	case DDC_READ_PROCESSED:
		*val = ddc_events_read(e, link, event);
		break;
	case DDC_STOP:
		ddc_events_stop(e, link);
		break;
	case DDC_RESTART:
		ddc_model_start(e->model);
		link->state = DDC_LINK_IDLE;
		break;
	case DDC_UNSENT:
		ddc_model_unread(e->model);
		break;
	default:
		break;
	}

	if (event != DDC_STOP && event != DDC_WRITE_REQUESTED &&
	    link->next_stop == DDC_STOP_FOR_NONE)
		link->next_stop = DDC_STOP_FOR_THIS;
	ddc_events_collect(e, e->model);
	return accepted;
}

/* @link has left its controller. */
void ddc_events_forget(struct ddc_events *e, struct ddc_link *link)
{
	e->num_ended = 0;
	if (e->active == link) {
		ddc_link_absorb(link, e->model);
		ddc_model_start(e->model);
		ddc_events_collect(e, e->model);
		e->active = NULL;
	}
	link->paused.phase = DDC_IDLE;
	link->state = DDC_LINK_IDLE;
}
