version: 1
name: dodge
scenario: dodge
order: 80
title: {en: Dodge the cars, es: Esquiva los coches}
how_to:
  en: Twenty cars are coming. Imagine the movement that is shown to steer into the free lane. One wrong move ends the run.
  es: Vienen veinte coches. Imagina el movimiento que aparece para pasar al carril libre. Un solo error termina la partida.
# Steers left, steers right.
classes: [left_hand, right_hand]
best_pair: true
cars: 20
lives: 1
