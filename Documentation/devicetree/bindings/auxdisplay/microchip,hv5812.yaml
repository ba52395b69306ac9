# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/microchip,hv5812.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Microchip HV5812 and Maxim MAX69xx vacuum fluorescent display drivers

maintainers:
  - ddc-vfd developers <ddc-vfd@example.org>

description: |
  A shift register and latch with high-voltage outputs, on an SPI bus or on GPIOs.

  Channels are numbered from 0, which is HVOUT1 (OUT0 on Maxim's parts) of the
  chip nearest the SoC, and run on through the chain, to 160 at most. Without
  led nodes, every channel that the display does not use is an LED.

properties:
  compatible:
    enum:
      - maxim,max6920     # 12 channels
      - maxim,max6921     # 20
      - maxim,max6922     # 32
      - maxim,max6931     # 20, with no data output
      - maxim,max6932     # taken to be 32
      - maxim,max6934     # 32
      - microchip,hv5812  # 20

  reg:
    maxItems: 1

  clock-gpios:
    maxItems: 1

  data-gpios:
    maxItems: 1

  strobe-gpios:
    maxItems: 1
    description:
      The latch is transparent while this is active. On SPI, leave it out if
      the chip select is wired to STROBE, and give spi-cs-high. An active-low
      chip select will do only for a chip that is alone on its bus.

  blank-gpios:
    maxItems: 1
    description: Every output is low while this is active.

  pwms:
    maxItems: 1
    description:
      BLANKING, to dim a board without grids. The active part of the period
      is dark.

  vdd-supply:
    description:
      The logic supply, which comes on first and goes off last. Without
      vpp-supply it must never go off, so give it regulator-always-on.

  vpp-supply:
    description: The high voltage.

  filament-supply:
    description: The tube's heater.

  active-low:
    type: boolean
    description:
      Every channel is lit by a low output, as the cathode of a Nixie tube is.
      Only without grids.

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 16
    default: 16
    description: The brightness from the start, of a board that a PWM dims.

  microchip,chain-length:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 8
    default: 1
    description: The number of chips, each fed by DATA OUT of the one before.

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  display:
    type: object
    description:
      A row of digits, or a panel of icons alone. A bank is one set of segment
      lines. A multiplexed display has one bank for each digit that a grid
      lights, and a static one has a bank for each digit.

    properties:
      label: true

      linux,default-trigger:
        $ref: /schemas/leds/common.yaml#/properties/linux,default-trigger

      default-brightness:
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 16
        default: 16
        description: The brightness from the start.

      linux,default-message:
        $ref: /schemas/types.yaml#/definitions/string
        description: The text that shows until another is written.

      linux,align:
        $ref: /schemas/types.yaml#/definitions/string
        enum: [left, center, right]
        default: left
        description: Where text stands that is shorter than the display.

      microchip,segments-per-digit:
        $ref: /schemas/types.yaml#/definitions/uint32
        enum: [7, 10, 14, 16]
        default: 7
        description:
          Not counting the decimal point. 10 is a Nixie tube, with a cathode
          for each numeral, and about 170 V on its anode.

      microchip,segments:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 7
        maxItems: 160
        items:
          maximum: 159
        description:
          For one bank after another, the channels of a b c d e f g; of the
          numerals 0 to 9; of a b c d e f g1 g2 h i j k l m; or of a1 a2 b c d1
          d2 e f g1 g2 h i j k l m.

      microchip,points:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 1
        maxItems: 22
        items:
          maximum: 159
        description: The channel of each bank's decimal point.

      microchip,grids:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 1
        maxItems: 32
        items:
          maximum: 159
        description:
          The channel of each digit's grid, from the left. A grid that lights
          two digits stands twice. A static display has none.

      microchip,digit-banks:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 1
        maxItems: 32
        description:
          The bank of each digit, from the left. By default the digits of one
          grid take the banks in order.

      microchip,digit-trim-percent:
        minItems: 1
        maxItems: 32
        items:
          minimum: 1
          maximum: 100
        description: Each digit's share of its on-time, to even out an aged tube.

      microchip,blank-time-us:
        maximum: 1000
        default: 40
        description: The dark time between two grids.

      refresh-rate-hz:
        minimum: 25
        maximum: 500
        default: 120
        description: Scans of the whole display in a second.

      active-low:
        type: boolean
        description: A segment is lit by a low output. Only without grids.

    additionalProperties:
      type: object
      $ref: /schemas/leds/common.yaml#
      description:
        An icon, which becomes an LED, or a colon. Each is a set of anodes under
        one grid, which no other may have. A digit under that grid goes without
        them.

      properties:
        microchip,grid:
          $ref: /schemas/types.yaml#/definitions/uint32
          maximum: 159
          description: The channel of its grid, which need not be a digit's.

        microchip,segment:
          $ref: /schemas/types.yaml#/definitions/uint32-array
          minItems: 1
          maxItems: 16
          items:
            maximum: 159
          description:
            The channels of its anodes. If it has a grid to itself, they may be
            on that grid's channel.

        microchip,colon-after:
          $ref: /schemas/types.yaml#/definitions/uint32
          minimum: 1
          maximum: 32
          description: It is a colon, with this many digits on its left.

      required:
        - microchip,segment

      anyOf:
        - required:
            - microchip,grid
        - required:
            - microchip,colon-after

      unevaluatedProperties: false

    dependencies:
      microchip,grids: [ 'microchip,segments' ]

patternProperties:
  '^led@[0-9a-f]+$':
    type: object
    $ref: /schemas/leds/common.yaml#

    properties:
      reg:
        items:
          - maximum: 159
        description: The channel.

      active-low:
        type: boolean
        description: Lit by a low output, as the cathode of a Nixie tube is.

    required:
      - reg

    unevaluatedProperties: false

required:
  - compatible

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - if:
      required:
        - reg
    then:
      properties:
        clock-gpios: false
        data-gpios: false
    else:
      required:
        - clock-gpios
        - data-gpios
        - strobe-gpios
  - if:
      required:
        - pwms
    then:
      properties:
        blank-gpios: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display-controller@0 {
            compatible = "microchip,hv5812";
            reg = <0>;
            spi-max-frequency = <2000000>;
            strobe-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
            blank-gpios = <&gpio 6 GPIO_ACTIVE_HIGH>;
            vpp-supply = <&boost>;

            display {
                microchip,segments = <19 17 14 13 15 18 16>;
                microchip,points = <11>;
                microchip,grids = <7 8 9 6 10 5 12 4>;

                dot {
                    microchip,grid = <3>;
                    microchip,segment = <11>;
                    linux,default-trigger = "heartbeat";
                };
            };
        };
    };
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/leds/common.h>

    display-controller {
        compatible = "microchip,hv5812";
        clock-gpios = <&gpio 11 GPIO_ACTIVE_HIGH>;
        data-gpios = <&gpio 10 GPIO_ACTIVE_HIGH>;
        strobe-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
        microchip,chain-length = <2>;
        #address-cells = <1>;
        #size-cells = <0>;

        led@27 {
            reg = <39>;
            function = LED_FUNCTION_POWER;
            default-state = "on";
            active-low;
        };
    };
