/* A fixed sample of the call sequences that the fuzzer explores, so that valgrind sees them too. */
#include "calls.c"

int main(void) {
  uint32_t state = 1;
  uint8_t bytes[400];
  for (int sequence = 0; sequence < 40; sequence++) {
    for (size_t i = 0; i < sizeof bytes; i++) {
      state = state * 1664525u + 1013904223u;
      bytes[i] = (uint8_t)(state >> 24);
    }
    run_calls(bytes, sizeof bytes);
  }
  return 0;
}
