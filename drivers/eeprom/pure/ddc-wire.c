// SPDX-License-Identifier: GPL-2.0
#include "ddc-wire.h"

#define ACK_CLOCK (DDC_DATA_CLOCKS + 1)

void ddc_wire_init(struct ddc_wire *w, struct ddc_model *model)
{
	*w = (struct ddc_wire) { .model = model, .scl = true, .sda = true };
}

static void ddc_wire_enter(struct ddc_wire *w, enum ddc_wire_state state)
{
	/* A byte was fetched for the host, which did not stay for all of it. */
	if (w->state == DDC_WIRE_SEND && w->clocks + !w->scl <= DDC_DATA_CLOCKS)
		ddc_model_unread(w->model);
	w->state = state;
	w->clocks = 0;
	w->low = false;
}

/* Edges went unseen: store nothing, and keep off the bus until the next START. */
void ddc_wire_lose(struct ddc_wire *w)
{
	ddc_wire_enter(w, DDC_WIRE_ASIDE);
	ddc_model_start(w->model);
	w->gap = true;
}

/* SDA changed while SCL was high. */
void ddc_wire_sda(struct ddc_wire *w, bool sda, u64 now_ns)
{
	w->sda = sda;
	if (sda) {
		ddc_wire_enter(w, DDC_WIRE_IDLE);
		ddc_model_stop(w->model, now_ns);
		w->gap = false;
	} else if (!w->model->ddc1_low) {
		ddc_wire_enter(w, DDC_WIRE_ADDRESS);
		ddc_model_start(w->model);
	}
}

void ddc_wire_rise(struct ddc_wire *w, bool sda)
{
	w->scl = true;
	w->sda = sda;
	if (++w->clocks <= DDC_DATA_CLOCKS && w->state != DDC_WIRE_SEND)
		w->byte = w->byte << 1 | sda;
}

static bool ddc_wire_address(struct ddc_wire *w, u64 now_ns)
{
	bool read = w->byte & 1;
	u8 addr = w->byte >> 1;

	/* What we missed may have set the pointer or the segment that this relies on. */
	if (w->gap && (read || (w->model->size > 256 && ddc_has(w->model, DDC_HAS_SEGMENTS) &&
				addr != DDC_SEGMENT_ADDR)))
		return false;
	if (!ddc_model_address(w->model, addr, read, now_ns))
		return false;
	w->gap = false;
	return true;
}

static void ddc_wire_next_byte(struct ddc_wire *w)
{
	/* After the address, it is our own acknowledge that keeps SDA low. */
	if (w->model->phase == DDC_READ && !w->sda) {
		ddc_wire_enter(w, DDC_WIRE_SEND);
		w->byte = ddc_model_read(w->model);
	} else if (w->state == DDC_WIRE_SEND || w->model->phase == DDC_READ) {
		ddc_wire_enter(w, DDC_WIRE_ASIDE);
	} else {
		ddc_wire_enter(w, DDC_WIRE_RECEIVE);
	}
}

void ddc_wire_fall(struct ddc_wire *w, u64 now_ns)
{
	w->scl = false;
	ddc_model_scl_fell(w->model);
	if (!ddc_wire_engaged(w)) {
		w->state = DDC_WIRE_ASIDE;
		return;
	}

	if (w->clocks == ACK_CLOCK)
		ddc_wire_next_byte(w);

	if (w->state == DDC_WIRE_SEND) {
		w->low = ~w->byte & (0x80 >> w->clocks);
	} else if (w->clocks == DDC_DATA_CLOCKS) {
		if (w->state == DDC_WIRE_ADDRESS)
			w->low = ddc_wire_address(w, now_ns);
		else
			w->low = ddc_model_write(w->model, w->byte);
		if (!w->low)
			ddc_wire_enter(w, DDC_WIRE_ASIDE);
	}
}
