# SPDX-License-Identifier: GPL-2.0
obj-$(CONFIG_DDC_EEPROM) += ddc-eeprom.o
ddc-eeprom-y := pure/ddc-model.o pure/ddc-event.o core/ddc-port.o core/ddc-image.o \
		core/ddc-pins.o core/ddc-hotplug.o core/ddc-sysfs.o core/ddc-target.o
CFLAGS_core/ddc-port.o := -I$(src)/core

obj-$(CONFIG_DDC_EEPROM_SLAVE) += ddc-eeprom-slave.o
ddc-eeprom-slave-y := slave/ddc-slave.o slave/ddc-slave-alias.o slave/ddc-slave-dialect.o \
		      slave/ddc-slave-callback.o slave/ddc-slave-registry.o

obj-$(CONFIG_DDC_EEPROM_GPIO) += ddc-eeprom-gpio.o
ddc-eeprom-gpio-y := pure/ddc-wire.o pure/ddc-follow.o pure/ddc-edge.o pure/ddc-visit.o \
		     gpio/ddc-gpio.o gpio/ddc-gpio-pins.o gpio/ddc-gpio-irq.o gpio/ddc-gpio-watch.o
CFLAGS_gpio/ddc-gpio-pins.o := $(DDC_VFD_MMIO)

obj-$(CONFIG_DDC_EEPROM_RP1) += ddc-eeprom-rp1.o
ddc-eeprom-rp1-y := pure/ddc-designware.o rp1/ddc-rp1.o
CFLAGS_rp1/ddc-rp1.o := $(DDC_VFD_MMIO)
