# The order and scoring of the MIQ-R, with short labels in place of its published wording, which is not ours to ship.
# To use that wording, copy this file to questionnaires/ in the data folder and replace the texts.
version: 1
name: miq_r
title: {en: Imagery ability (MIQ-R), es: Capacidad de imaginar (MIQ-R)}
intro:
  en: The operator describes each movement. Make it if you can, imagine it, then rate how easy that was.
  es: Te describirán cada movimiento. Hazlo si puedes, imagínalo y valora lo fácil que te resultó.
questions:
  - id: item_1
    type: scale
    text: {en: "Knee lift: how easy was feeling it?", es: "Subir la rodilla: ¿qué tan fácil fue sentirlo?"}
    high: 7
    labels: &ease
      1: {en: Very hard, es: Muy difícil}
      4: {en: In between, es: Intermedio}
      7: {en: Very easy, es: Muy fácil}
  - id: item_2
    type: scale
    text: {en: "Jump: how easy was seeing it?", es: "Saltar: ¿qué tan fácil fue verlo?"}
    high: 7
    labels: *ease
  - id: item_3
    type: scale
    text: {en: "Arm movement: how easy was feeling it?", es: "Mover el brazo: ¿qué tan fácil fue sentirlo?"}
    high: 7
    labels: *ease
  - id: item_4
    type: scale
    text: {en: "Bend at the waist: how easy was seeing it?", es: "Inclinarse: ¿qué tan fácil fue verlo?"}
    high: 7
    labels: *ease
  - id: item_5
    type: scale
    text: {en: "Jump: how easy was feeling it?", es: "Saltar: ¿qué tan fácil fue sentirlo?"}
    high: 7
    labels: *ease
  - id: item_6
    type: scale
    text: {en: "Knee lift: how easy was seeing it?", es: "Subir la rodilla: ¿qué tan fácil fue verlo?"}
    high: 7
    labels: *ease
  - id: item_7
    type: scale
    text: {en: "Bend at the waist: how easy was feeling it?", es: "Inclinarse: ¿qué tan fácil fue sentirlo?"}
    high: 7
    labels: *ease
  - id: item_8
    type: scale
    text: {en: "Arm movement: how easy was seeing it?", es: "Mover el brazo: ¿qué tan fácil fue verlo?"}
    high: 7
    labels: *ease
scales:
  - id: kinaesthetic
    text: {en: Kinaesthetic imagery, es: Imaginación cinestésica}
    items: [item_1, item_3, item_5, item_7]
  - id: visual
    text: {en: Visual imagery, es: Imaginación visual}
    items: [item_2, item_4, item_6, item_8]
