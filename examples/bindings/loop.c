/* Drives B round a loop at 50 Hz, and prints it as CSV.
 *
 *   cc loop.c $(pkg-config --cflags --libs remanence) -lm -o loop && ./loop team32
 */

#include <remanence.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void check(const int code) {
  if (code != REMANENCE_OK) {
    fprintf(stderr, "error: %s\n", remanence_error_message());
    exit(code);
  }
}

int main(int argc, char **argv) {
  const double pi = acos(-1), peak = 1.5, frequency = 50;
  const int n_cycles = 4, steps_per_cycle = 400;
  const double time_step = 1 / (frequency * steps_per_cycle);

  remanence_law *law = NULL;
  size_t state_size = 0;
  check(remanence_load(argc > 1 ? argv[1] : "team32", &law));
  check(remanence_state_size(law, 1, &state_size));
  double *state = calloc(state_size, sizeof(double)); /* zeros are demagnetised */
  double *new_state = calloc(state_size, sizeof(double));

  puts("t_s,H_A_per_m,B_T,loss_J_per_m3");
  for (int step = 0; step <= n_cycles * steps_per_cycle; ++step) {
    const double time = step * time_step, B = peak * sin(2 * pi * frequency * time);
    double H = 0, loss = 0;
    check(remanence_h_from_b(law, 1, 1, time_step, &B, state, &H, NULL, new_state, &loss, NULL));
    printf("%.17g,%.17g,%.17g,%.17g\n", time, H, B, loss);

    double *const spare = state; /* the swap keeps the step */
    state = new_state;
    new_state = spare;
  }

  free(state);
  free(new_state);
  remanence_free(law);
  return 0;
}
