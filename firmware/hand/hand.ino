// Mindlane's robot hand: five hobby servos on an Arduino Uno. The wiring is in firmware/README.md.
//
// 9600 baud, one byte a command:
//   0         open
//   1         close
//   2         idle: keep the last posture
//   128..228  a grip from open to closed, in percent
// Other bytes are ignored. After two seconds without a command the hand opens.
//
// Timer 1 makes the pulses, so no library is needed.

#include <avr/sleep.h>
#include <util/atomic.h>

struct Finger {
  uint8_t pin;
  int16_t open_us;
  int16_t closed_us;
};

// Set each finger's travel here. Swap its two widths if a servo turns the wrong way.
const Finger FINGERS[] = {
    {3, 1000, 2000},   // thumb
    {5, 1000, 2000},   // index
    {9, 1000, 2000},   // middle
    {10, 1000, 2000},  // ring
    {11, 1000, 2000},  // little
};
const uint8_t FINGER_COUNT = sizeof(FINGERS) / sizeof(FINGERS[0]);

const uint8_t COMMAND_OPEN = 0;
const uint8_t COMMAND_CLOSE = 1;
const uint8_t COMMAND_IDLE = 2;
const uint8_t LEVEL_ZERO = 128;
const uint8_t CLOSED = 100;

const uint16_t FRAME_US = 20000;
const uint8_t SILENCE_FRAMES = 100;
const uint8_t CLOSING_STEP = 4;  // percent a frame: half a second to close
const uint8_t OPENING_STEP = 10;
const uint8_t TICKS_PER_US = F_CPU / 8 / 1000000;

volatile uint8_t target = 0;
volatile uint8_t frames_to_live = 0;
uint8_t grip = 0;
uint16_t widths_us[FINGER_COUNT];

// Runs in the timer's interrupt, so the hand opens even if loop() should hang.
void planFrame() {
  if (frames_to_live > 0) {
    frames_to_live--;
  } else {
    target = 0;
  }
  grip += constrain(target - grip, -OPENING_STEP, CLOSING_STEP);
  for (uint8_t i = 0; i < FINGER_COUNT; i++) {
    widths_us[i] = map(grip, 0, CLOSED, FINGERS[i].open_us, FINGERS[i].closed_us);
  }
}

// The fingers get their pulses one after another, and the rest of the frame is a pause.
ISR(TIMER1_COMPA_vect) {
  static uint8_t slot = 0;
  static uint16_t left_us = FRAME_US;
  if (slot > 0) {
    digitalWrite(FINGERS[slot - 1].pin, LOW);
  }
  if (slot < FINGER_COUNT) {
    digitalWrite(FINGERS[slot].pin, HIGH);
    OCR1A = widths_us[slot] * TICKS_PER_US - 1;
    left_us -= widths_us[slot];
    slot++;
  } else {
    OCR1A = left_us * TICKS_PER_US - 1;
    left_us = FRAME_US;
    slot = 0;
    planFrame();
  }
}

void obey(uint8_t command) {
  if (command == COMMAND_OPEN) {
    target = 0;
  } else if (command == COMMAND_CLOSE) {
    target = CLOSED;
  } else if (command >= LEVEL_ZERO && command <= LEVEL_ZERO + CLOSED) {
    target = command - LEVEL_ZERO;
  } else if (command != COMMAND_IDLE) {
    return;
  }
  frames_to_live = SILENCE_FRAMES;
}

void setup() {
  for (uint8_t i = 0; i < FINGER_COUNT; i++) {
    pinMode(FINGERS[i].pin, OUTPUT);
  }
  planFrame();
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
    TCCR1B = 0;
    TCCR1A = 0;
    TCNT1 = 0;
    OCR1A = FRAME_US * TICKS_PER_US - 1;
    TCCR1B = _BV(WGM12) | _BV(CS11);  // clear on compare, clock / 8
    TIFR1 = _BV(OCF1A);
    TIMSK1 = _BV(OCIE1A);
  }
  set_sleep_mode(SLEEP_MODE_IDLE);
  Serial.begin(9600);
  Serial.println(F("mindlane-hand 1"));  // spares the computer the rest of its wait for the reset
}

void loop() {
  if (Serial.available()) {
    const uint8_t command = Serial.read();
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { obey(command); }
  } else {
    sleep_mode();  // until the next interrupt, a millisecond at most
  }
}
