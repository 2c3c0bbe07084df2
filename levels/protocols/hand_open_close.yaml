version: 1
name: hand_open_close
title: {en: Hand open/close, es: Abrir y cerrar la mano}
about:
  en: Closing and opening one hand in turn, made for an Emotiv EPOC+ and the robot hand. A tone marks each stage.
  es: Cerrar y abrir una mano por turnos, pensado para un Emotiv EPOC+ y la mano robótica. Un tono marca cada fase.
classes: [hand_close, hand_open]
order: alternating
rounds: 5
trials_per_class: 3
opening:
  - {do: countdown, seconds: 3, tone: true}
  - {do: rest, seconds: 5, tone: true}
  - {do: eyes_closed, seconds: 5, tone: true}
trial:
  - {do: imagine, seconds: 2, tone: true}
after_round:
  - {do: rest, seconds: 5, tone: true}
