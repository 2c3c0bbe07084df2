version: 1
name: long_left_right
title: {en: Long left/right, es: Izquierda/derecha larga}
about:
  en: A few long trials, made for a four-channel Muse. Only the middle ten seconds of each are learned from.
  es: Pocos ensayos largos, pensados para un Muse de cuatro canales. Solo se aprende de los diez segundos centrales de cada uno.
classes: [left_hand, right_hand]
trials_per_class: 6
trial:
  - {do: imagine, seconds: 3, labelled: false, tone: true}
  - {do: imagine, seconds: 10}
  - {do: imagine, seconds: 3, labelled: false}
  - {do: rest, seconds: 4}
