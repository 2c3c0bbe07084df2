version: 1
name: bathroom
scenario: bathroom
order: 70
title: {en: Bathroom, es: Baño}
how_to:
  en: Move the hair dryer to its outline in four steps. Keep imagining the movement that is shown until its ten lamps are lit. A miss only costs time.
  es: Lleva el secador a su silueta en cuatro pasos. Sigue imaginando el movimiento que aparece hasta encender sus diez luces. Un fallo solo cuesta tiempo.
# Reaches, lifts, carries, releases.
classes: [right_hand, jaw, left_hand, feet]
hits_per_step: 10
par_s: 86
