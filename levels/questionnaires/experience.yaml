version: 1
name: experience
title: {en: Your experience, es: Tu experiencia}
intro:
  en: Ten questions about today. There are no right answers, and you may skip any.
  es: Diez preguntas sobre la sesión de hoy. No hay respuestas correctas y puedes omitir las que quieras.
questions:
  - id: change
    type: scale
    text:
      en: How did your last runs go, compared with your first?
      es: ¿Cómo te fueron las últimas partidas, comparadas con las primeras?
    labels:
      1: {en: Much worse, es: Mucho peor}
      2: {en: Worse, es: Peor}
      3: {en: The same, es: Igual}
      4: {en: Better, es: Mejor}
      5: {en: Much better, es: Mucho mejor}
    comment: {en: "What changed?", es: "¿Qué cambió?"}
  - id: hardest
    type: class
    role: hardest
    text: {en: "Which movement was the hardest?", es: "¿Qué movimiento te resultó más difícil?"}
    comment: &why_and_what {en: "Why? What did you imagine?", es: "¿Por qué? ¿Qué imaginabas?"}
  - id: easiest
    type: class
    role: easiest
    text: {en: "Which movement was the easiest?", es: "¿Qué movimiento te resultó más fácil?"}
    comment: *why_and_what
  - id: imagined_as_shown
    type: choice
    text:
      en: During calibration, did you imagine the movements that were shown?
      es: Durante la calibración, ¿imaginaste los movimientos que se mostraban?
    options: &yes_partly_no
      - {value: "yes", text: {en: "Yes", es: Sí}}
      - {value: partly, text: {en: Partly, es: En parte}}
      - {value: "no", text: {en: "No", es: "No"}}
    comment: {en: "If not, what did you imagine?", es: "Si no, ¿qué imaginaste?"}
  - id: same_imagery
    type: choice
    text:
      en: While playing, did you imagine the same things as in calibration?
      es: Al jugar, ¿imaginaste lo mismo que en la calibración?
    options: *yes_partly_no
    comment: {en: "What did you do differently?", es: "¿Qué hiciste de otra manera?"}
  - id: response
    type: scale
    text:
      en: How often did the game do what you meant?
      es: ¿Con qué frecuencia hizo el juego lo que querías?
    labels:
      1: {en: Never, es: Nunca}
      2: {en: Seldom, es: Pocas veces}
      3: {en: Sometimes, es: A veces}
      4: {en: Often, es: A menudo}
      5: {en: Always, es: Siempre}
    comment: {en: "When did it respond best, or worst?", es: "¿Cuándo respondió mejor, o peor?"}
  - id: cue_panel
    type: choice
    text:
      en: Did the panel with the animated movement help you?
      es: ¿Te ayudó la imagen guía con el movimiento animado?
    options:
      - {value: helped, text: {en: It helped, es: Me ayudó}}
      - {value: no_difference, text: {en: No difference, es: No noté diferencia}}
      - {value: distracted, text: {en: It distracted me, es: Me distrajo}}
      - {value: not_used, text: {en: I did not use it, es: No la usé}}
    comment: {en: "In what way?", es: "¿De qué manera?"}
  - id: felt_different
    type: choice
    text:
      en: Did you feel different in play than in calibration, in mood, body or mind?
      es: ¿Notaste diferencias de ánimo, físicas o mentales entre la calibración y el juego?
    options: *yes_partly_no
    comment: {en: "What was different?", es: "¿Qué fue distinto?"}
  - id: improvements
    type: text
    text: {en: "What would you improve?", es: "¿Qué mejorarías?"}
  - id: overall
    type: scale
    text: {en: "All in all, how was the experience?", es: "En conjunto, ¿cómo fue la experiencia?"}
    labels:
      1: {en: Very bad, es: Muy mala}
      2: {en: Bad, es: Mala}
      3: {en: Fair, es: Regular}
      4: {en: Good, es: Buena}
      5: {en: Very good, es: Muy buena}
    comment: {en: "Why?", es: "¿Por qué?"}
