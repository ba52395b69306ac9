# SPDX-License-Identifier: GPL-2.0
obj-m += sim.o sim-readers.o sim-bench.o
sim-y := sim-main.o sim-boards.o
sim-y += wires/sim-wires.o wires/sim-gpio.o wires/sim-pattern.o wires/sim-player.o
sim-y += wires/sim-profile.o wires/sim-count.o wires/sim-registers.o wires/sim-asleep.o
sim-y += i2c/sim-i2c.o i2c/designware.o i2c/sim-designware.o i2c/bsc.o i2c/sim-bsc.o
sim-y += display/sim-fast-pins.o display/sim-hv5812.o display/sim-spi.o display/sim-neighbour.o display/sim-power.o
sim-readers-y := clients/readers.o
sim-bench-y := clients/bench.o

# The driver under test is charged for whatever the wires' code takes.
KBUILD_CFLAGS := $(filter-out $(CC_FLAGS_FTRACE) -mbranch-protection=pac-ret, $(KBUILD_CFLAGS))
ccflags-y += -fno-stack-protector
