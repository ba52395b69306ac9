// SPDX-License-Identifier: GPL-2.0
/*
 * The block acknowledges its address by itself, and never holds SCL. So the transmit FIFO
 * always holds the bytes from the model's pointer on, before any host asks for them. Each look
 * finds what has been sent and received since the last, and fills the FIFO again.
 */
#include <linux/minmax.h>

#include "ddc-bsc-block.h"

#define BSC_DR			0x00
#define BSC_SLV			0x08
#define BSC_CR			0x0c
#define  CR_ON			(BIT(0) | BIT(2))
#define  CR_TXE			BIT(8)
#define  CR_RXE			BIT(9)
#define BSC_FR			0x10
#define  FR_TXBUSY		BIT(0)
#define  FR_RXBUSY		BIT(5)
#define  FR_TX_LEVEL(flags)	((flags) >> 6 & 0x1f)
#define  FR_RX_LEVEL(flags)	((flags) >> 11 & 0x1f)
#define BSC_IMSC		0x18

/* One more byte waits in the transmitter. */
#define BSC_FIFO		16
/* No host uses this address. */
#define BSC_RESERVED_ADDR	0x7f

/* The FIFO lasts for 360 us at 400 kHz. */
#define BSC_IDLE_LOOK_NS	250000
/* At 100 kHz, a read begins 100 us after its offset has come. */
#define BSC_BUSY_LOOK_NS	30000
#define BSC_BUSY_NS		100000000

static u32 ddc_bsc_tx_level(struct ddc_bsc_block *b)
{
	return FR_TX_LEVEL(readl(b->regs + BSC_FR));
}

/* Each off and on of TXE drops one byte. */
static void ddc_bsc_flush(struct ddc_bsc_block *b)
{
	for (int i = ddc_bsc_tx_level(b); i >= 0; i--) {
		writel(CR_ON | CR_RXE, b->regs + BSC_CR);
		writel(CR_ON | CR_RXE | CR_TXE, b->regs + BSC_CR);
	}
}

/* Queues the last @count of the bytes that the transmitter and the FIFO can hold. */
static void ddc_bsc_fill(struct ddc_bsc_block *b, u32 count)
{
	const struct ddc_model *m = b->model;

	for (u32 i = BSC_FIFO + 1 - count; i <= BSC_FIFO; i++) {
		if (m->view)
			writel(m->view[(b->head + i) % m->view_size], b->regs + BSC_DR);
		else
			writel(m->array[(b->head + i) % m->size], b->regs + BSC_DR);
	}
}

/* If a host began to read meanwhile, the FIFO stays stale, and the next look counts that. */
static void ddc_bsc_reload(struct ddc_bsc_block *b)
{
	u32 flags;

	b->head = b->model->pointer;
	ddc_bsc_flush(b);
	ddc_bsc_fill(b, BSC_FIFO + 1);
	flags = readl(b->regs + BSC_FR);
	b->stale = flags & FR_TXBUSY || FR_TX_LEVEL(flags) != BSC_FIFO;
}

/* Leaves the block disabled. Returns why it will not do, or NULL. */
const char *ddc_bsc_check(struct ddc_bsc_block *b)
{
	const char *fault = NULL;

	writel(BSC_RESERVED_ADDR, b->regs + BSC_SLV);
	if (readl(b->regs + BSC_SLV) != BSC_RESERVED_ADDR)
		return "there is no BSC slave at this address";

	writel(0, b->regs + BSC_IMSC);
	ddc_bsc_reload(b);
	ddc_bsc_flush(b);
	if (b->stale || ddc_bsc_tx_level(b))
		fault = "the BSC slave's FIFO does not fill and flush as it should";
	writel(0, b->regs + BSC_CR);
	return fault;
}

void ddc_bsc_enable(struct ddc_bsc_block *b)
{
	for (int i = FR_RX_LEVEL(readl(b->regs + BSC_FR)); i; i--)
		readl(b->regs + BSC_DR);
	b->write.count = 0;
	ddc_model_start(b->model);
	ddc_bsc_reload(b);
	writel(DDC_ADDR, b->regs + BSC_SLV);
}

void ddc_bsc_disable(struct ddc_bsc_block *b)
{
	writel(0, b->regs + BSC_CR);
	writel(BSC_RESERVED_ADDR, b->regs + BSC_SLV);
}

static void ddc_bsc_lose(struct ddc_bsc_block *b)
{
	if (!b->lost)
		b->lost_transfers++;
	b->lost = true;
	b->stale = true;
}

static void ddc_bsc_end_write(struct ddc_bsc_block *b)
{
	if (b->write.count > 1) {
		b->write.count--;
		b->ended[b->num_ended++] = b->write;
	}
	b->write.count = 0;
}

/* The block does not show where a message begins, so any byte may be an offset. */
static void ddc_bsc_receive(struct ddc_bsc_block *b)
{
	u8 byte = readl(b->regs + BSC_DR);

	if (!b->write.count++) {
		b->write.outcome = DDC_BLOCKED;
		b->write.offset = byte;
	}
	ddc_model_address(b->model, DDC_ADDR, false, DDC_NEVER_BUSY);
	ddc_model_write(b->model, byte);
}

static void ddc_bsc_sent(struct ddc_bsc_block *b, u32 count)
{
	struct ddc_model *m = b->model;

	/* An empty FIFO may have sent zeros. */
	if (count == BSC_FIFO)
		ddc_bsc_lose(b);
	ddc_model_skip(m, count);
	b->head = (b->head + count) % m->view_size;
}

static void ddc_bsc_end_read(struct ddc_bsc_block *b)
{
	struct ddc_model *m = b->model;

	ddc_model_stop(m, 0);
	b->ended[b->num_ended++] = m->ended;
	/* A host asks again after a lost read, and DRM does after its first, of byte 0 alone. */
	if (b->lost || (!m->ended.offset && m->ended.count == 1))
		m->pointer = m->ended.offset % m->size;
	b->lost = false;
}

/* Returns the time until the next look. */
u64 ddc_bsc_look(struct ddc_bsc_block *b, u64 now)
{
	u32 flags = readl(b->regs + BSC_FR), received = FR_RX_LEVEL(flags);
	u32 room = BSC_FIFO - min_t(u32, FR_TX_LEVEL(flags), BSC_FIFO), sent = room;
	bool sending = flags & FR_TXBUSY, unsure = received > 1;
	struct ddc_model *m = b->model;

	b->num_ended = 0;
	if (m->phase == DDC_READ) {
		ddc_bsc_sent(b, sent);
		sent = 0;
		/* If the next read has begun too, nothing says where the first one ended. */
		unsure = true;
		if (!sending || received)
			ddc_bsc_end_read(b);
	}

	for (u32 i = 0; i < received; i++)
		ddc_bsc_receive(b);
	/* Bytes on both sides of a read are offsets, and no write. */
	if (sent && received)
		b->write.count = 0;
	if (sending || !(flags & FR_RXBUSY))
		ddc_bsc_end_write(b);

	if (m->phase != DDC_READ && (sending || sent)) {
		ddc_model_address(m, DDC_ADDR, true, DDC_NEVER_BUSY);
		if (unsure || b->stale || b->head != m->pointer)
			ddc_bsc_lose(b);
		ddc_bsc_sent(b, sent);
		if (!sending)
			ddc_bsc_end_read(b);
	}

	if (flags & (FR_TXBUSY | FR_RXBUSY) || room || received)
		b->busy_until = now + BSC_BUSY_NS;
	else if (now >= b->busy_until)
		m->pointer = 0;

	if (!sending && (b->stale || b->head != m->pointer))
		ddc_bsc_reload(b);
	else
		ddc_bsc_fill(b, room);
	return now < b->busy_until ? BSC_BUSY_LOOK_NS : BSC_IDLE_LOOK_NS;
}
