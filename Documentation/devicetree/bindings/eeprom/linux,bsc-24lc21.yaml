# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/eeprom/linux,bsc-24lc21.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Read-only DDC EEPROM emulated on a BCM283x's BSC slave

maintainers:
  - ddc-vfd developers <ddc-vfd@example.org>

description:
  The block answers at 0x50 with up to 256 bytes, and stores no write.

allOf:
  - $ref: linux,ddc-eeprom-common.yaml#

properties:
  compatible:
    enum:
      - linux,bsc-24lc21
      - linux,bsc-24lc41-ddc
      - linux,bsc-24lc41a-ddc
      - linux,bsc-24lcs21a
      - linux,bsc-eddc

  reg:
    maxItems: 1

  pinctrl-names:
    description:
      A tree for one board has the default state. An overlay for all of them
      has one for a BCM2711, whose pins differ, and one for the other SoCs.
    oneOf:
      - const: default
      - items:
          - const: bcm2835
          - const: bcm2711

required:
  - compatible
  - reg

unevaluatedProperties: false

examples:
  - |
    eeprom@7e214000 {
        compatible = "linux,bsc-eddc";
        reg = <0x7e214000 0x40>;
        pinctrl-names = "default";
        pinctrl-0 = <&i2c_slave_gpio18>;
        firmware-name = "edid.bin";
    };
