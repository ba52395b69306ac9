// SPDX-License-Identifier: GPL-2.0
/*
 * An SPI controller with 8-bit words that keeps the rate asked of it. It is as a Pi 5's under
 * the Pi's own kernel, unless it has the property "plain".
 */
#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "../../../drivers/compat.h"
#include "../sim.h"

#define SIM_SPI_FIFO 64U

static bool broken, plain, selected;
static u32 last_hz;

/* Edges get the times that hardware would give them; the CPU only has to keep behind. */
static void sim_spi_shift(u8 byte, u32 half_ns)
{
	u64 when;

	guard(raw_spinlock_irqsave)(&sim_lock);
	when = ktime_get_mono_fast_ns();
	for (int bit = 7; bit >= 0; bit--) {
		sim_drive_at(TAP_SPI, NET_DIN, !!(byte & BIT(bit)), when);
		sim_drive_at(TAP_SPI, NET_CLK, SIM_HIGH, when += half_ns);
		sim_drive_at(TAP_SPI, NET_CLK, SIM_LOW, when += half_ns);
	}
	while (ktime_get_mono_fast_ns() < when)
		cpu_relax();
}

static int sim_spi_transfer(struct spi_controller *controller, struct spi_device *spi,
			    struct spi_transfer *transfer)
{
	const u8 *bytes = transfer->tx_buf;
	bool fail = broken || sim_fault();

	/* DesignWare shifts nothing while no target is selected, even with a GPIO as the select. */
	if (!plain && !selected)
		return -ETIMEDOUT;
	last_hz = transfer->speed_hz;
	/* As with DMA, the CPU is free during a long one. */
	if (transfer->len > SIM_SPI_FIFO)
		fsleep(div_u64(8ULL * USEC_PER_SEC * transfer->len, transfer->speed_hz));
	/* A failure leaves part of the data in the chip. */
	for (unsigned int i = 0; i < (fail ? 1 : min(transfer->len, SIM_SPI_FIFO)); i++)
		sim_spi_shift(bytes[i], DIV_ROUND_UP(NSEC_PER_SEC / 2, transfer->speed_hz));
	sim_drive(TAP_SPI, NET_DIN, SIM_LOW);
	return fail ? -EIO : 0;
}

static void sim_spi_set_cs(struct spi_device *spi, bool level)
{
	selected = level == !!(spi->mode & SPI_CS_HIGH);
}

static int sim_spi_setup(struct spi_device *spi)
{
	if (!plain && spi_get_csgpiod(spi, 0))
		spi->mode |= SPI_CS_HIGH;
	return sim_fault();
}

static int sim_spi_probe(struct platform_device *pdev)
{
	struct spi_controller *controller = devm_spi_alloc_master(&pdev->dev, 0);

	if (!controller)
		return -ENOMEM;
	controller->dev.of_node = pdev->dev.of_node;
	controller->bus_num = 0;
	controller->num_chipselect = 2;
	controller->mode_bits = SPI_CS_HIGH;
	controller->use_gpio_descriptors = true;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->max_speed_hz = 50000000;
	plain = device_property_present(&pdev->dev, "plain");
	controller->flags = plain ? 0 : SPI_CONTROLLER_GPIO_SS;
	controller->set_cs = sim_spi_set_cs;
	controller->setup = sim_spi_setup;
	controller->transfer_one = sim_spi_transfer;
	return devm_spi_register_controller(&pdev->dev, controller);
}

struct platform_driver sim_spi_driver = {
	.driver = {
		.name = "sim-spi",
		.of_match_table = (const struct of_device_id[]) {
			{ .compatible = "sim-spi" },
			{ }
		},
	},
	.probe = sim_spi_probe,
};

void sim_spi_init(void)
{
	debugfs_create_bool("spi_broken", 0600, sim_dir, &broken);
	debugfs_create_u32("spi_hz", 0400, sim_dir, &last_hz);
}
