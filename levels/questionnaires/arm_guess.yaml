version: 1
name: arm_guess
title: {en: Your group, es: Tu grupo}
intro:
  en: In this study the game follows some people's brain signals, and shows others a recording. Chance decided which.
  es: En este estudio el juego sigue las señales cerebrales de unas personas y a otras les muestra una grabación. Se decidió al azar.
questions:
  - id: guess
    type: choice
    role: arm_guess
    text: {en: "What do you think the game was following?", es: "¿Qué crees que seguía el juego?"}
    options:
      - {value: own, text: {en: My own signals, es: Mis propias señales}}
      - {value: sham, text: {en: A recording, es: Una grabación}}
      - {value: unsure, text: {en: I cannot tell, es: No sabría decirlo}}
    comment: {en: "What makes you think so?", es: "¿Qué te hace pensarlo?"}
  - id: confidence
    type: scale
    text: {en: "How sure are you?", es: "¿Con qué seguridad lo dices?"}
    labels:
      1: {en: Just a guess, es: Solo lo supongo}
      5: {en: Certain, es: Con certeza}
