// SPDX-License-Identifier: GPL-2.0
/* Another device on the HV5812's SPI bus, which sends nothing but ones. */
#include <linux/delay.h>
#include <linux/kthread.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "../sim.h"

static u32 sent, refused;

static void sim_neighbour_done(void *done)
{
	complete(done);
}

static int sim_neighbour_async(struct spi_device *spi, struct spi_message *message)
{
	DECLARE_COMPLETION_ONSTACK(done);
	int ret;

	message->complete = sim_neighbour_done;
	message->context = &done;
	ret = spi_async(spi, message);
	if (!ret)
		wait_for_completion(&done);
	return ret;
}

/* Its node may say "async" or "locks", and give "bytes". */
static int sim_neighbour_thread(void *data)
{
	static u8 ones[40000];
	struct spi_transfer transfer = { .tx_buf = memset(ones, 0xff, sizeof(ones)), .len = 3 };
	struct spi_device *spi = data;
	struct spi_message message;
	int ret;

	device_property_read_u32(&spi->dev, "bytes", &transfer.len);
	while (!kthread_should_stop()) {
		spi_message_init_with_transfers(&message, &transfer, 1);
		if (device_property_present(&spi->dev, "locks")) {
			spi_bus_lock(spi->controller);
			ret = spi_sync_locked(spi, &message);
			spi_bus_unlock(spi->controller);
		} else if (device_property_present(&spi->dev, "async")) {
			ret = sim_neighbour_async(spi, &message);
		} else {
			ret = spi_sync(spi, &message);
		}
		sent += !ret;
		refused += !!ret;
		fsleep(20 + transfer.len);
	}
	return 0;
}

static int sim_neighbour_probe(struct spi_device *spi)
{
	sent = 0;
	refused = 0;
	spi_set_drvdata(spi, kthread_run(sim_neighbour_thread, spi, "sim-neighbour"));
	return PTR_ERR_OR_ZERO(spi_get_drvdata(spi));
}

static void sim_neighbour_remove(struct spi_device *spi)
{
	kthread_stop(spi_get_drvdata(spi));
}

static struct spi_driver sim_neighbour_driver = {
	.driver.name = "sim-neighbour",
	.probe = sim_neighbour_probe,
	.remove = sim_neighbour_remove,
};

int sim_neighbour_init(void)
{
	debugfs_create_u32("neighbour_sent", 0400, sim_dir, &sent);
	debugfs_create_u32("neighbour_refused", 0400, sim_dir, &refused);
	return spi_register_driver(&sim_neighbour_driver);
}
