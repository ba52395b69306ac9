# SPDX-License-Identifier: GPL-2.0
# Stands in for drivers/Kconfig outside a kernel tree: build what this kernel can load.

# $(call wanted,MODULE,OPTION...) is m if the kernel has all the options.
lacking = $(strip $(foreach o,$(1),$(if $(CONFIG_$(o)),,CONFIG_$(o))))
notice = $(if $(filter %.build,$(MAKEFILE_LIST)),$(info $(1)))
wanted = $(if $(call lacking,$(2)),$(call notice,$(1) is left out: the kernel lacks $(call lacking,$(2))),m)

export CONFIG_DDC_EEPROM_SLAVE := $(call wanted,ddc-eeprom-slave,I2C_SLAVE)
export CONFIG_DDC_EEPROM_GPIO := $(call wanted,ddc-eeprom-gpio,GPIOLIB HIGH_RES_TIMERS)
export CONFIG_DDC_EEPROM_RP1 := $(call wanted,ddc-eeprom-rp1,OF)
export CONFIG_DDC_EEPROM_BSC := $(call wanted,ddc-eeprom-bsc,OF HIGH_RES_TIMERS)
export CONFIG_DDC_EEPROM := $(or $(CONFIG_DDC_EEPROM_SLAVE),$(CONFIG_DDC_EEPROM_GPIO),$(CONFIG_DDC_EEPROM_RP1))
export CONFIG_HV5812_SPI := $(call wanted,hv5812-spi,SPI_MASTER GPIOLIB LEDS_CLASS)
export CONFIG_HV5812_GPIO := $(call wanted,hv5812-gpio,GPIOLIB LEDS_CLASS)
export CONFIG_HV5812 := $(CONFIG_HV5812_GPIO)

obj-m += drivers/eeprom/ drivers/auxdisplay/

# Only tools/vm/build sets this.
ifdef DDC_VFD_SIM
obj-m += selftests/sim/ selftests/hardware/
export DDC_VFD_MMIO := -include $(src)/selftests/sim/mmio.h
endif
