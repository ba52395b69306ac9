/* SPDX-License-Identifier: GPL-2.0 */
/* Every difference between the supported kernels, each at the release that made it. */
#ifndef DDC_VFD_COMPAT_H
#define DDC_VFD_COMPAT_H

#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/pwm.h>
#include <linux/timer.h>
#include <linux/version.h>

/* i2c-designware before 6.2 ends each read with a READ_PROCESSED whose byte it drops. */
#define COMPAT_DESIGNWARE_READS_AHEAD (LINUX_VERSION_CODE < KERNEL_VERSION(6, 2, 0))

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 2, 0)
#define timer_delete_sync del_timer_sync
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
#define COMPAT_I2C_PROBE probe_new
#define spi_get_csgpiod(spi, index) ((void)(index), (spi)->cs_gpiod)
#else
#define COMPAT_I2C_PROBE probe
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 4, 0)
#include <linux/hex.h>
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
#define SPI_CONTROLLER_GPIO_SS SPI_MASTER_GPIO_SS
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 8, 0)
#define pwm_apply_might_sleep pwm_apply_state
#define pwm_apply_atomic pwm_apply_state
#define pwm_might_sleep(pwm) ((void)(pwm), true)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 11, 0)
#define compat_devm_spi_optimize_message(...) 0
#else
#define compat_devm_spi_optimize_message devm_spi_optimize_message
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
static inline void compat_hrtimer_setup(struct hrtimer *timer,
					enum hrtimer_restart (*function)(struct hrtimer *),
					clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#define hrtimer_setup compat_hrtimer_setup
#endif

/* Before 6.15 a GPIO that could not be set goes unreported. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 15, 0)
static inline int compat_gpiod_set(struct gpio_desc *gpio, int value)
{
	gpiod_set_value(gpio, value);
	return 0;
}

static inline int compat_gpiod_set_cansleep(struct gpio_desc *gpio, int value)
{
	gpiod_set_value_cansleep(gpio, value);
	return 0;
}
#else
#define compat_gpiod_set gpiod_set_value
#define compat_gpiod_set_cansleep gpiod_set_value_cansleep
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 16, 0)
#define COMPAT_BIN_CONST
#else
#define COMPAT_BIN_CONST const
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define system_dfl_wq system_unbound_wq
#endif

#endif
