// Runs a sketch on a simulated Uno: bench ELF END_MS [AT_MS BYTE]...
// Prints "pulse PIN START_US WIDTH_US" for each servo pulse and "said BYTE" for each byte that the sketch sends.

#include <simavr/avr_ioport.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <stdio.h>
#include <stdlib.h>

#define CYCLES_PER_US 16

struct pin {
  int number;
  char port;
  int bit;
  avr_cycle_count_t rose;
};

static struct pin pins[] = {{3, 'D', 3}, {5, 'D', 5}, {9, 'B', 1}, {10, 'B', 2}, {11, 'B', 3}};
static avr_t *avr;

static void on_edge(avr_irq_t *irq, uint32_t high, void *param) {
  struct pin *pin = param;
  if (high) {
    pin->rose = avr->cycle;
  } else if (pin->rose) {
    printf("pulse %d %.1f %.1f\n", pin->number, (double)pin->rose / CYCLES_PER_US,
           (double)(avr->cycle - pin->rose) / CYCLES_PER_US);
    pin->rose = 0;
  }
}

static void on_byte(avr_irq_t *irq, uint32_t byte, void *param) { printf("said %u\n", byte); }

static void skip_sleep(avr_t *avr, avr_cycle_count_t cycles) {}

static void run_until(const char *ms) {
  const avr_cycle_count_t end = (avr_cycle_count_t)atol(ms) * 1000 * CYCLES_PER_US;
  while (avr->cycle < end) {
    int state = avr_run(avr);
    if (state == cpu_Done || state == cpu_Crashed) exit(2);
  }
}

int main(int argc, char **argv) {
  static elf_firmware_t firmware;
  uint32_t uart_flags = 0;  // neither echo to the console nor sleep when polled
  if (argc < 3 || elf_read_firmware(argv[1], &firmware)) return 1;
  firmware.frequency = CYCLES_PER_US * 1000000;
  avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  avr->sleep = skip_sleep;
  avr_load_firmware(avr, &firmware);
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &uart_flags);
  avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), on_byte, NULL);
  for (struct pin *pin = pins; pin < pins + sizeof(pins) / sizeof(*pins); pin++) {
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(pin->port), pin->bit), on_edge, pin);
  }
  for (int i = 3; i + 1 < argc; i += 2) {
    run_until(argv[i]);
    avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT), atoi(argv[i + 1]));
  }
  run_until(argv[2]);
  return 0;
}
