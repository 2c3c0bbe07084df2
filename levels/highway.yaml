version: 1
name: highway
scenario: highway
order: 60
title: {en: Highway, es: Autopista}
how_to:
  en: Drive one lap. Each hit moves the car on and brings the next movement to imagine. A miss only costs time.
  es: Da una vuelta. Cada acierto hace avanzar el coche y trae el siguiente movimiento. Un fallo solo cuesta tiempo.
classes: [left_hand, right_hand, feet, jaw]
cues: 20
par_s: 46
