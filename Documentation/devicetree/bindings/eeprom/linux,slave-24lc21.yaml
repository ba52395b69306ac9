# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/eeprom/linux,slave-24lc21.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: DDC EEPROM emulated on an I2C controller in target mode

maintainers:
  - ddc-vfd developers <ddc-vfd@example.org>

description:
  A node answers one address. Each further address of the same port, such as
  an MCU port's second block or the E-DDC segment pointer, is an alias node, on
  the same controller or on another one that is wired to the same bus.

properties:
  compatible:
    enum:
      - linux,slave-24lc21
      - linux,slave-24lc41-ddc
      - linux,slave-24lc41-mcu
      - linux,slave-24lc41a-ddc
      - linux,slave-24lc41a-mcu
      - linux,slave-24lcs21a
      - linux,slave-eddc
      - linux,slave-ddc-alias

  reg:
    maxItems: 1
    description: The address, with I2C_OWN_SLAVE_ADDRESS.

  linux,dialect:
    $ref: /schemas/types.yaml#/definitions/string
    pattern: '^(exact|ahead)(,nack|,late-nack)?(,late-stop|,false-stop)?$'
    description:
      How the controller's driver reports the bus. The default is right for
      the drivers that the backend knows.

  linux,eeprom:
    $ref: /schemas/types.yaml#/definitions/phandle
    description: The port that an alias belongs to, if more than one could fit.

required:
  - compatible
  - reg

if:
  not:
    properties:
      compatible:
        contains:
          const: linux,slave-ddc-alias
then:
  $ref: linux,ddc-eeprom-common.yaml#
  properties:
    linux,eeprom: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/i2c/i2c.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        segment-pointer@30 {
            compatible = "linux,slave-ddc-alias";
            reg = <(I2C_OWN_SLAVE_ADDRESS | 0x30)>;
            linux,eeprom = <&edid>;
        };

        edid: eeprom@50 {
            compatible = "linux,slave-eddc";
            reg = <(I2C_OWN_SLAVE_ADDRESS | 0x50)>;
            hpd-gpios = <&gpio 17 GPIO_ACTIVE_HIGH>;
            firmware-name = "edid.bin";
            read-only;
        };
    };
