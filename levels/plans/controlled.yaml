# The standard session with a sham control. For a real study, copy this file and choose a seed of your own:
# whoever knows the seed and the order of arrival can work out the arms.
version: 1
name: controlled
title: {en: Controlled study, es: Estudio controlado}
pace: classic
freeze_model: true
sham: {seed: 58213, block: 4}
steps:
  - do: consent
  - do: logbook
  - {do: questionnaire, questionnaire: miq_r, sessions: [1]}
  - do: signal_check
  - do: calibration
  - {do: play, level: bathroom, runs: 3}
  - {do: break, seconds: 60}
  - {do: play, level: highway, runs: 3}
  - {do: play, level: dodge, runs: 3}
  - {do: questionnaire, questionnaire: experience}
  - {do: questionnaire, questionnaire: arm_guess}
