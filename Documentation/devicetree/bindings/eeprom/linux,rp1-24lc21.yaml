# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/eeprom/linux,rp1-24lc21.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: DDC EEPROM emulated on an I2C block of RP1

maintainers:
  - ddc-vfd developers <ddc-vfd@example.org>

description:
  The node is that of a DesignWare I2C block, with this compatible in place of
  its own. The block then answers at 0x50, and is no bus. What else the node
  had as a bus is ignored.

allOf:
  - $ref: linux,ddc-eeprom-common.yaml#

properties:
  compatible:
    enum:
      - linux,rp1-24lc21
      - linux,rp1-24lc41-ddc
      - linux,rp1-24lc41-mcu
      - linux,rp1-24lc41a-ddc
      - linux,rp1-24lc41a-mcu
      - linux,rp1-24lcs21a
      - linux,rp1-eddc

  reg:
    maxItems: 1

  interrupts:
    maxItems: 1

  clocks:
    maxItems: 1

  clock-frequency: true
  i2c-scl-falling-time-ns: true
  i2c-scl-rising-time-ns: true
  '#address-cells': true
  '#size-cells': true

required:
  - compatible
  - reg
  - interrupts

unevaluatedProperties: false

examples:
  - |
    eeprom@7c000 {
        compatible = "linux,rp1-24lcs21a";
        reg = <0x7c000 0x1000>;
        interrupts = <10 4>;
        clocks = <&clocks 12>;
        read-only;
    };
