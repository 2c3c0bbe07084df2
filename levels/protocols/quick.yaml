version: 1
name: quick
title: {en: Quick, es: Rápida}
about:
  en: Short blocks with breaks. Your accuracy is estimated after each, and you can stop as soon as it is good enough.
  es: Bloques cortos con descansos. Tras cada uno se estima tu precisión, y puedes parar en cuanto sea suficiente.
classes: [left_hand, right_hand, feet, jaw]
blocks: 8
stop_early: true
trials_per_class: 5
opening:
  - {do: countdown, seconds: 3}
trial:
  - {do: rest, seconds: 2}
  - {do: preview, seconds: 1, tone: true}
  - {do: imagine, seconds: 4}
  - {do: wait, seconds: 0.5, tone: true}
closing:
  - {do: rest, seconds: 10}
