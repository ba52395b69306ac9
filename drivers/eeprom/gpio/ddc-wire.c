// SPDX-License-Identifier: GPL-2.0
#include "ddc-follow.h"

void ddc_wire_init(struct ddc_wire *w, struct ddc_model *model)
{
	*w = (struct ddc_wire) { .model = model };
}

static void ddc_wire_enter(struct ddc_wire *w, enum ddc_wire_state state)
{
	/* A byte was fetched for the host, which did not stay for all of it. */
	if (w->state == DDC_WIRE_SEND && w->bits < DDC_BYTE_BITS)
		ddc_model_unread(w->model);
	w->state = state;
	w->bits = 0;
	w->low = false;
}

/* Ends the transfer without storing it, and keeps off the bus until the next START. */
void ddc_wire_abort(struct ddc_wire *w)
{
	ddc_wire_enter(w, DDC_WIRE_IGNORE);
	ddc_model_start(w->model);
	w->aborted = true;
}

/* The clock pulses from SCL's last fall to the host's next ACK. It is 0 outside a read. */
int ddc_wire_pulses_to_ack(const struct ddc_wire *w)
{
	if (w->model->phase != DDC_READ)
		return 0;
	/* We are acknowledging the address, so the whole first byte is still to come. */
	if (w->state == DDC_WIRE_RECEIVE)
		return DDC_BYTE_BITS + 1;
	/* A low bit of ours must be released first. */
	return w->state == DDC_WIRE_SEND ? DDC_BYTE_BITS - w->bits + !w->low : 0;
}

/* Gives up the byte being sent. SDA stays as it is until SCL falls, or it could make a STOP. */
void ddc_wire_resync(struct ddc_wire *w)
{
	if (w->state == DDC_WIRE_RECEIVE)
		ddc_model_read(w->model);
	w->state = DDC_WIRE_RESYNC;
	w->bits = 0;
	w->aborted = true;
}

/* With @may_hide_stop, a STOP just before this START may have been too short to see. */
void ddc_wire_start(struct ddc_wire *w, bool may_hide_stop)
{
	/* Our own DDC1 output is not a START. */
	if (w->model->ddc1_low)
		return;
	/* That STOP would have reset the segment pointer. */
	if (may_hide_stop && (w->state == DDC_WIRE_SENT || ddc_wire_has_data(w)))
		w->aborted |= ddc_model_in_segment(w->model);
	ddc_wire_enter(w, DDC_WIRE_ADDRESS);
	ddc_model_start(w->model);
	w->bits = -1;
	w->bytes = 0;
}

void ddc_wire_stop(struct ddc_wire *w, u64 now)
{
	ddc_wire_enter(w, DDC_WIRE_IDLE);
	ddc_model_stop(w->model, now);
	w->aborted = false;
}

static bool ddc_wire_address(struct ddc_wire *w, u64 now)
{
	bool segmented = ddc_has(w->model, DDC_HAS_SEGMENTS) && w->model->size > 256;
	bool read = w->byte & 1;
	u8 addr = w->byte >> 1;

	/* What we missed may have set the pointer or the segment that this relies on. */
	if (w->aborted && (read || (segmented && addr != DDC_SEGMENT_ADDR)))
		return false;
	if (!ddc_model_address(w->model, addr, read, now))
		return false;
	w->aborted = false;
	return true;
}

static void ddc_wire_received(struct ddc_wire *w, u64 now)
{
	w->bytes++;
	if (w->state == DDC_WIRE_ADDRESS)
		w->low = ddc_wire_address(w, now);
	else
		w->low = ddc_model_write(w->model, w->byte);

	if (w->low)
		w->state = DDC_WIRE_RECEIVE;
	else
		ddc_wire_enter(w, DDC_WIRE_IGNORE);
}

static void ddc_wire_next_byte(struct ddc_wire *w, bool nack)
{
	bool sending = w->state == DDC_WIRE_SEND;

	if (w->model->phase == DDC_READ && !(sending && nack)) {
		ddc_wire_enter(w, DDC_WIRE_SEND);
		w->byte = ddc_model_read(w->model);
	} else {
		ddc_wire_enter(w, sending ? DDC_WIRE_SENT : DDC_WIRE_RECEIVE);
	}
}

/* SCL has fallen. @bit is the level that SDA had while SCL was high. */
void ddc_wire_fall(struct ddc_wire *w, bool bit, u64 now)
{
	ddc_model_scl_fell(w->model);
	if (!ddc_wire_engaged(w)) {
		w->state = DDC_WIRE_IGNORE;
		return;
	}

	if (w->state == DDC_WIRE_RESYNC) {
		if (!bit && !w->low)
			ddc_wire_next_byte(w, false);
		w->low = false;
	} else if (++w->bits > DDC_BYTE_BITS) {
		ddc_wire_next_byte(w, bit);
	} else if (w->state != DDC_WIRE_SEND) {
		w->byte = w->byte << 1 | bit;
	}

	if (w->state == DDC_WIRE_SEND)
		w->low = ~w->byte & (0x80 >> w->bits);
	else if (w->bits == DDC_BYTE_BITS)
		ddc_wire_received(w, now);
}
