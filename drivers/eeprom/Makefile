# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_DDC_EEPROM) += ddc-eeprom.o
ddc-eeprom-y := chip/ddc-model.o core/ddc-core.o core/ddc-counts.o core/ddc-event.o \
		core/ddc-image.o core/ddc-pins.o core/ddc-sysfs.o core/ddc-target.o
CFLAGS_core/ddc-counts.o := -I$(src)/core

obj-$(CONFIG_DDC_EEPROM_SLAVE) += ddc-eeprom-slave.o
ddc-eeprom-slave-y := slave/ddc-slave.o slave/ddc-slave-alias.o slave/ddc-slave-dialect.o \
		      slave/ddc-slave-registry.o

obj-$(CONFIG_DDC_EEPROM_GPIO) += ddc-eeprom-gpio.o
ddc-eeprom-gpio-y := gpio/ddc-filter.o gpio/ddc-wire.o gpio/ddc-follow.o gpio/ddc-lines.o \
		     gpio/ddc-poll.o gpio/ddc-watch.o gpio/ddc-gpio.o
CFLAGS_gpio/ddc-lines.o := $(DDC_VFD_MMIO)

obj-$(CONFIG_DDC_EEPROM_RP1) += ddc-eeprom-rp1.o
ddc-eeprom-rp1-y := rp1/ddc-designware.o rp1/ddc-rp1.o
CFLAGS_rp1/ddc-designware.o := $(DDC_VFD_MMIO)
CFLAGS_rp1/ddc-rp1.o := $(DDC_VFD_MMIO)

obj-$(CONFIG_DDC_EEPROM_BSC) += ddc-eeprom-bsc.o
ddc-eeprom-bsc-y := bsc/ddc-bsc-block.o bsc/ddc-bsc.o
CFLAGS_bsc/ddc-bsc-block.o := $(DDC_VFD_MMIO)
CFLAGS_bsc/ddc-bsc.o := $(DDC_VFD_MMIO)
