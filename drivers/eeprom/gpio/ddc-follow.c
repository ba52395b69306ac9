// SPDX-License-Identifier: GPL-2.0
/*
 * Hands the filter's edges to the protocol, for as long as none can have been missed.
 * A transfer that breaks one of these rules is counted, and nothing of it is stored.
 *
 * - The clock, which is measured during the address, is no faster than standard mode's.
 * - No gap between two samples is as long as its shortest phase, from the START on.
 * - Each bit that we send is on SDA before SCL rises.
 * - START and STOP come between bytes, and our samples would have shown one there.
 */
#include <linux/minmax.h>

#include "ddc-follow.h"

#define DDC_UNKNOWN		(~0ULL >> 8)

/* Standard mode's shortest phase of SCL */
#define DDC_PHASE_NS		4000
/* Fast mode's shortest repeated START, which some hosts make with a slow clock too */
#define DDC_RESTART_NS		1200
/* The latest that an edge's interrupt is expected */
#define DDC_IRQ_LATENCY_NS	(320 * DDC_US)

/*
 * A host's next transfer, or its next try, usually begins within this time. It is not a
 * whole millisecond, because the delayed interrupts would then meet hosts that sleep for one.
 */
#define DDC_LINGER_NS		(750 * DDC_US)
#define DDC_DDC1_LINGER_NS	(50 * DDC_US)

/* Interrupts are off for no longer than this. In its last tenth, we look for a good place. */
#define DDC_IRQS_OFF_NS		(29900 * DDC_US)
/* So many STARTs without a whole address are noise, which is ignored until the bus is quiet. */
#define DDC_STORM_STARTS	64

static void ddc_follow_forget_clock(struct ddc_follow *f)
{
	f->phase = DDC_UNKNOWN;
	f->period = DDC_UNKNOWN;
	f->gap_limit = DDC_UNKNOWN;
}

/* We may be joining the bus in the middle of a transfer. The counts are kept. */
void ddc_follow_init(struct ddc_follow *f, struct ddc_model *model, u8 levels, u64 now)
{
	ddc_filter_reset(&f->filter, levels);
	ddc_wire_init(&f->wire, model);
	if ((levels & DDC_BUS_LINES) != DDC_BUS_LINES)
		f->wire.state = DDC_WIRE_IGNORE;
	if (f->has_vclk)
		ddc_model_set_vclk(model, levels & BIT(DDC_VCLK));
	ddc_follow_forget_clock(f);
	f->last_edge = now;
	f->broken_starts = 0;
	f->lost = false;
}

/* Sampling resumes after a time in which any edge would have raised an interrupt. */
void ddc_follow_wake(struct ddc_follow *f)
{
	f->samples = 0;
	f->free_running = false;
	/* A spike in the first sample must not hide the edge that woke us. */
	if (f->wire.state != DDC_WIRE_IDLE)
		f->filter.equal_samples = 0;
}

/* The time for which we held SCL is no gap, because the host could not clock. */
void ddc_follow_release_scl(struct ddc_follow *f, u64 now)
{
	if (!f->holding_scl)
		return;
	f->holding_scl = false;
	f->sampled[0] = now - DDC_SPIKE_NS;
	f->last_edge = now;
}

static void ddc_follow_count(struct ddc_follow *f)
{
	if (f->wire.state == DDC_WIRE_IGNORE)
		return;
	if (!ddc_wire_acked(&f->wire)) {
		f->missed_starts++;
	} else if (!f->lost) {
		f->lost_transfers++;
		f->lost = true;
	}
	if (f->broken_starts < DDC_STORM_STARTS)
		f->busy_until = f->sampled[0] + DDC_LINGER_NS;
}

/* The host sees a NACK or, in a read, 0xff for the bytes that remain. */
static void ddc_follow_abandon(struct ddc_follow *f)
{
	ddc_follow_count(f);
	ddc_wire_abort(&f->wire);
	f->holding_scl = false;
}

/* Lets go of both lines, whatever the host is doing. */
void ddc_follow_leave(struct ddc_follow *f)
{
	struct ddc_model *model = f->wire.model;

	if (ddc_wire_engaged(&f->wire))
		ddc_follow_abandon(f);
	model->ddc1_low = false;
}

static void ddc_follow_start(struct ddc_follow *f, u64 now)
{
	struct ddc_wire *w = &f->wire;

	/* What looks like a write that the host cancels may be one whose STOP was too short. */
	if (ddc_wire_has_data(w))
		ddc_follow_count(f);
	if (ddc_wire_in_byte(w))
		ddc_follow_abandon(f);
	if (!ddc_wire_acked(w)) {
		ddc_follow_forget_clock(f);
		f->probes = 3;
	}
	if (++f->broken_starts == DDC_STORM_STARTS)
		f->storms++;
	if (f->broken_starts < DDC_STORM_STARTS)
		ddc_wire_start(w, f->free_running);
	else
		ddc_wire_abort(w);
	f->last_start = now;
	f->maybe_restarted = false;
	f->lost = false;
}

static void ddc_follow_stop(struct ddc_follow *f, u64 now)
{
	if (ddc_wire_in_byte(&f->wire))
		ddc_follow_abandon(f);
	ddc_wire_stop(&f->wire, now);
	ddc_follow_forget_clock(f);
	f->lost = false;
}

/* A phase of SCL has ended while we polled. */
static void ddc_follow_measure(struct ddc_follow *f, enum ddc_edge edge, u64 now)
{
	f->phase = min(f->phase, now - f->last_edge);
	if (edge == DDC_EDGE_FALL)
		f->period = min(f->period, now - f->last_fall);
	/* A quarter is left for the error of this measurement. */
	f->gap_limit = max_t(u64, f->phase, DDC_PHASE_NS) * 3 / 4;

	/* The filter needs two samples in each phase, and one more if a spike comes. */
	if (f->filter.last_phase_samples < 3 || f->phase < DDC_PHASE_NS / 2 ||
	    f->period < 2 * DDC_PHASE_NS)
		ddc_follow_abandon(f);
}

static void ddc_follow_rise(struct ddc_follow *f, u64 now)
{
	struct ddc_filter *filter = &f->filter;
	const struct ddc_wire *w = &f->wire;

	/* If our acknowledge ended too late, its release would pass for a STOP. */
	if (f->free_running && w->state == DDC_WIRE_RECEIVE && !w->bits &&
	    (filter->last_phase_samples < 3 || now - f->last_edge < DDC_PHASE_NS * 3 / 4))
		ddc_follow_abandon(f);

	/*
	 * A short START or STOP may show in no more than the first sample, as a spike
	 * can. That sample counts where one is due, and where a mistake stores nothing.
	 */
	if (filter->bit)
		filter->trust_first = ddc_wire_between_bytes(w);
	else
		filter->trust_first = !ddc_wire_engaged(w);
}

/* Whether the pulse that has just ended was a START, although the filter could not be sure. */
static bool ddc_follow_short_start(const struct ddc_follow *f, u64 now)
{
	const struct ddc_filter *filter = &f->filter;

	/* If an interrupt has brought us too late for it, the gap rule refuses the address. */
	if (f->wire.state == DDC_WIRE_IDLE)
		return !(filter->raw[2] & BIT(DDC_SDA)) || !f->free_running;
	if (!ddc_wire_between_bytes(&f->wire))
		return false;
	if (filter->hold == DDC_HOLD_OVER && filter->bit)
		return true;
	return f->free_running && now - f->last_edge < DDC_PHASE_NS / 2;
}

/* Whether the pulse that has just ended can be handed to the protocol as a bit. */
static bool ddc_follow_bit_is_sound(struct ddc_follow *f, u64 now)
{
	const struct ddc_wire *w = &f->wire;

	/* We missed the START, or the host reads on after what we took for its NACK. */
	if (w->state == DDC_WIRE_IDLE || w->state == DDC_WIRE_SENT)
		return false;
	if (w->state == DDC_WIRE_RESYNC || w->bits < 0)
		return true;
	if (ddc_wire_bit_is_ours(w))
		return f->filter.set_up != w->low;

	/* After an unseen repeated START, the next control byte would pass for data. */
	if (w->state == DDC_WIRE_RECEIVE && now - f->last_fall > f->period + f->gap_limit)
		f->maybe_restarted |= f->blind;
	if (f->maybe_restarted && w->bytes > 1)
		return false;
	return !f->filter.bit_unclear;
}

static void ddc_follow_fall(struct ddc_follow *f, u64 now)
{
	struct ddc_wire *w = &f->wire;

	if (ddc_follow_short_start(f, now))
		ddc_follow_start(f, now);

	if (!ddc_follow_bit_is_sound(f, now)) {
		/* After a wrong bit a read goes on, for the reason at ddc_follow_gap(). */
		if (w->state == DDC_WIRE_SEND && ddc_wire_bit_is_ours(w))
			ddc_follow_count(f);
		else
			ddc_follow_abandon(f);
	} else if (w->state == DDC_WIRE_ADDRESS && w->bits == DDC_BYTE_BITS - 1) {
		f->broken_starts = 0;
	}
	if (f->longest_gap > f->gap_limit)
		ddc_follow_abandon(f);
	ddc_wire_fall(w, f->filter.bit, now);
	f->last_fall = now;
	f->blind = false;
}

static void ddc_follow_clock(struct ddc_follow *f, enum ddc_edge edge, u64 now)
{
	const struct ddc_wire *w = &f->wire;
	/* The filter takes two samples to report what had happened before we woke. */
	bool polled = f->samples > 2;

	f->free_running |= polled;
	if (f->probes)
		f->probes--;
	/* We may have come late to the phases before the first bit's end. */
	if (polled && w->state == DDC_WIRE_ADDRESS && w->bits > 0)
		ddc_follow_measure(f, edge, now);
	else if (polled && ddc_wire_acked(w) && f->period == DDC_UNKNOWN)
		ddc_follow_measure(f, edge, now);

	if (edge == DDC_EDGE_FALL)
		ddc_follow_fall(f, now);
	else
		ddc_follow_rise(f, now);
}

static void ddc_follow_edge(struct ddc_follow *f, enum ddc_edge edge, u64 now)
{
	if (edge == DDC_EDGE_START)
		ddc_follow_start(f, now);
	else if (edge == DDC_EDGE_STOP)
		ddc_follow_stop(f, now);
	else
		ddc_follow_clock(f, edge, now);

	f->last_edge = now;
	if (!f->free_running)
		return;
	f->last_moved = now;
	/* We stay to the end of a lost transfer too, because the host will then try again. */
	if (ddc_wire_acked(&f->wire) || f->lost)
		f->busy_until = now + DDC_LINGER_NS;
}

static void ddc_follow_vclk(struct ddc_follow *f, u64 now)
{
	struct ddc_model *model = f->wire.model;
	bool level = f->filter.levels & BIT(DDC_VCLK);

	ddc_model_set_vclk(model, level);
	if (level && f->filter.levels & BIT(DDC_SCL))
		ddc_model_ddc1_clock(model);
	if (model->mode == DDC_BIDIRECTIONAL)
		return;

	/* A clock that is too fast for interrupts shows itself within the first wait. */
	if (f->samples > DDC_STEADY_SAMPLES)
		f->free_running = true;
	if (f->free_running)
		f->last_moved = now;
	if (f->free_running || now - f->last_vclk > DDC_LINGER_NS)
		f->busy_until = max(f->busy_until, now + DDC_DDC1_LINGER_NS);
	f->last_vclk = now;
}

/* SCL has been still for a long time. */
static void ddc_follow_timeout(struct ddc_follow *f, u64 now)
{
	const struct ddc_wire *w = &f->wire;
	bool listening = w->state == DDC_WIRE_ADDRESS || w->state == DDC_WIRE_RECEIVE;

	f->broken_starts = 0;
	if (ddc_wire_engaged(w) && now - f->last_edge >= DDC_HOST_DEAD_NS)
		ddc_follow_abandon(f);
	/* A quick host that leaves SCL high may have made a STOP that was too short to see. */
	if (listening && f->filter.levels & BIT(DDC_SCL) && f->last_moved >= f->last_edge &&
	    f->last_edge - f->last_fall < DDC_BUS_FREE_NS / 2 && w->bits >= 0)
		ddc_follow_abandon(f);

	if (w->state != DDC_WIRE_IGNORE && w->state != DDC_WIRE_SENT)
		return;
	ddc_follow_forget_clock(f);
	if ((f->filter.levels & DDC_BUS_LINES) == DDC_BUS_LINES)
		ddc_follow_stop(f, now);
}

/* Whether the last sample, on an idle bus, was the first to show a START. */
static bool ddc_follow_start_is_new(const struct ddc_follow *f)
{
	return f->wire.state == DDC_WIRE_IDLE &&
	       (f->filter.raw[0] & DDC_BUS_LINES) == BIT(DDC_SCL) &&
	       (f->filter.raw[1] & DDC_BUS_LINES) == DDC_BUS_LINES;
}

/*
 * The gap before the first sample after an interrupt, which cannot be measured.
 *
 * A START that an interrupt finds may be a later bit of some transfer, so the handler returns
 * at once. If SCL has moved, its latched edge brings a second interrupt straight away. If the
 * next one comes later, with SCL low, the START was real. To hide a pulse since then would
 * have taken two phases, so half of that time counts as the gap.
 */
static u64 ddc_follow_irq_gap(struct ddc_follow *f, u8 sample, u64 now)
{
	u64 since = now - f->sampled[0];

	if (!ddc_follow_start_is_new(f) || sample & BIT(DDC_SCL) || since < DDC_PHASE_NS)
		return DDC_IRQ_LATENCY_NS;
	f->longest_gap = 0;
	return min(since, DDC_IRQ_LATENCY_NS) / 2;
}

static void ddc_follow_note_gap(struct ddc_follow *f, u8 sample, u64 now)
{
	const u8 *raw = f->filter.raw;
	bool lone = (raw[0] ^ raw[1]) & (raw[0] ^ sample) & BIT(DDC_SCL);
	u64 gap = now - f->sampled[0];

	/* A START needs both lines high before it, so no earlier gap matters to it. */
	if (!ddc_wire_engaged(&f->wire) && (raw[0] & raw[1] & DDC_BUS_LINES) == DDC_BUS_LINES)
		f->longest_gap = 0;

	/* The filter drops a lone level of SCL, which may be all that we saw of a phase. */
	if (!f->samples)
		gap = ddc_follow_irq_gap(f, sample, now);
	else if (lone && f->samples == 1)
		gap = DDC_IRQ_LATENCY_NS;
	else if (lone)
		gap = max(gap, min(gap, f->sampled[0] - f->sampled[1]) * 5 / 2);
	f->longest_gap = max(f->longest_gap, gap);

	/* The first gap after a fall is too early for a repeated START. */
	if (f->filter.phase_samples > 1 && !((sample | f->filter.levels) & BIT(DDC_SCL)))
		f->blind |= lone || gap >= DDC_RESTART_NS;

	f->sampled[1] = f->sampled[0];
	f->sampled[0] = now;
	f->samples++;
}

/*
 * A read goes on if the gap ended before the host's ACK. Only one byte is then wrong, and
 * the EDID's checksum is sure to show that, where it would miss one cut read in 256.
 */
static void ddc_follow_gap(struct ddc_follow *f, u8 sample, u64 now)
{
	struct ddc_wire *w = &f->wire;
	u8 levels = (sample & DDC_BUS_LINES) | (f->filter.levels & BIT(DDC_VCLK));
	u64 since_fall = now - f->last_fall + f->gap_limit;

	if (!f->lost && since_fall < ddc_wire_pulses_to_ack(w) * f->period) {
		ddc_follow_count(f);
		ddc_wire_resync(w);
	} else if (ddc_wire_engaged(w)) {
		ddc_follow_abandon(f);
	}

	/* A change of SDA across the gap must not be taken for a START or STOP. */
	if (levels != f->filter.levels) {
		f->last_edge = now;
		f->last_moved = now;
	}
	ddc_filter_reset(&f->filter, levels);
	f->longest_gap = 0;
	f->free_running = true;
}

static void ddc_follow_decode(struct ddc_follow *f, u8 sample, u64 now)
{
	u8 before = f->filter.levels;
	enum ddc_edge edge;

	if (now - f->last_edge >= DDC_BUS_FREE_NS)
		ddc_follow_timeout(f, now);
	ddc_follow_note_gap(f, sample, now);
	if (f->longest_gap > f->gap_limit) {
		ddc_follow_gap(f, sample, now);
		return;
	}

	edge = ddc_filter_sample(&f->filter, sample, now);
	if (edge != DDC_EDGE_NONE)
		ddc_follow_edge(f, edge, now);
	if ((before ^ f->filter.levels) & BIT(DDC_VCLK))
		ddc_follow_vclk(f, now);
}

static bool ddc_follow_needs_polling(const struct ddc_follow *f, u64 now)
{
	bool steady = ddc_filter_steady(&f->filter);

	if (now < f->busy_until)
		return true;
	if (f->free_running)
		return ddc_wire_engaged(&f->wire) || (!steady && f->wire.state == DDC_WIRE_IDLE);
	if (f->samples == 1 && ddc_follow_start_is_new(f))
		return false;
	/*
	 * A host that stays still while we wait is slower than an interrupt, or runs
	 * on this CPU. Either way, one interrupt for each edge is enough to follow it.
	 */
	if (ddc_wire_engaged(&f->wire) && f->probes && now - f->last_edge < DDC_IRQ_LATENCY_NS)
		return true;
	return !steady;
}

/* Returns whether interrupts can be let in now, when they have been off for @off_ns. */
static bool ddc_follow_break(struct ddc_follow *f, u64 now, u64 off_ns)
{
	if (off_ns < DDC_IRQS_OFF_NS / 10 * 9)
		return false;
	/* The host's next read would be a better place, as it can be made to wait there. */
	if (!ddc_wire_engaged(&f->wire))
		return off_ns >= DDC_IRQS_OFF_NS - 2 * DDC_LINGER_NS;
	if (!f->stretch)
		return off_ns >= DDC_LONGEST_TRANSFER_NS;

	/* SCL is held only in a read, so that a host that ignores it cannot corrupt a write. */
	if (f->wire.state == DDC_WIRE_SEND && f->last_fall == now)
		f->holding_scl = true;
	if (f->holding_scl)
		return ddc_filter_steady(&f->filter);
	return off_ns >= DDC_IRQS_OFF_NS;
}

/*
 * @sample has a bit for each line, and @now is just after it was taken. The model is locked.
 * Returns whether the caller must keep interrupts off, and sample again at once.
 */
bool ddc_follow_sample(struct ddc_follow *f, u8 sample, u64 now, u64 irqs_off_since)
{
	if (now - f->sampled[0] >= DDC_SPIKE_NS)
		ddc_follow_decode(f, sample, now);
	return ddc_follow_needs_polling(f, now) && !ddc_follow_break(f, now, now - irqs_off_since);
}
