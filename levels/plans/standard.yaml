version: 1
name: standard
title: {en: Standard session, es: Sesión estándar}
pace: classic
freeze_model: true
steps:
  - do: consent
  - do: logbook
  - do: signal_check
  - do: calibration
  - {do: play, level: bathroom, runs: 3}
  - {do: play, level: highway, runs: 3}
  - {do: play, level: dodge, runs: 3}
  - {do: questionnaire, questionnaire: experience}
