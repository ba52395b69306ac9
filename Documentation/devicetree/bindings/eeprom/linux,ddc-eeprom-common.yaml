# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/eeprom/linux,ddc-eeprom-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Emulated DDC EEPROM, common properties

maintainers:
  - ddc-vfd developers <ddc-vfd@example.org>

description:
  One port of a Microchip 24LC21, 24LCS21A, 24LC41 or 24LC41A, or an E-DDC
  memory, as this machine presents it to an I2C host. A pin that is not given
  allows writes.

select: false

properties:
  label:
    description: A name for the port, which also names its saved state.

  firmware-name:
    maxItems: 1
    description:
      The contents, as raw bytes. They are loaded before the first answer on
      the bus. What a short file leaves is 0xff.

  read-only:
    type: boolean
    description: Acknowledge hosts' writes and store none, whatever the pins say.

  vclk-gpios:
    maxItems: 1
    description: The VCLK input. Writes need it active. An MCU port has none.

  wp-gpios:
    maxItems: 1
    description:
      The input that protects while it is active. That is /WP of a 24LCS21A,
      which is active low, or MWP of an MCU port, which is active high.

  hpd-gpios:
    maxItems: 1
    description:
      The hot-plug output. It is inactive until there is an image, and for
      110 ms whenever the image is replaced.

allOf:
  - if:
      properties:
        compatible:
          contains:
            pattern: '-mcu$'
    then:
      properties:
        vclk-gpios: false
  - if:
      properties:
        compatible:
          contains:
            pattern: '(24lc21|ddc)$'
    then:
      properties:
        wp-gpios: false

additionalProperties: true
