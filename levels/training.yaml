version: 1
name: training
scenario: training
order: 10
title: {en: Training, es: Entrenamiento}
how_to:
  en: Free practice. Imagine any movement and see what is detected. Nothing is scored, so stay as long as you like.
  es: Práctica libre. Imagina cualquier movimiento y mira qué se detecta. No hay puntuación, así que quédate cuanto quieras.
classes: [left_hand, right_hand, feet, jaw]
time_limit_s: 14400
