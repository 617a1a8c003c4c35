/*
 * Prints the answers of a negation, one a line, or `false` if it has none.
 *
 *     cc -std=c99 simplify.c $(pkg-config --cflags --libs negsimp) -o simplify
 *     ./simplify 'neg((sq(X, Y:real(open(0),pinf)), add(X, U, -1)), [X:real(-20,20), U:real(0,pinf)])'
 *
 * Every context knows sq/2, add/3 and mul/3, so nothing is declared here.
 */
#include <stdio.h>
#include <string.h>

#include <negsimp.h>

static negsimp_status print_answer(negsimp_goal *goal, const negsimp_names *names) {
  negsimp_answer *answer = NULL;
  char *text = NULL;
  negsimp_status status = negsimp_take_answer(goal, &answer);
  if (status == NEGSIMP_OK) status = negsimp_answer_text(answer, names, &text);
  if (status == NEGSIMP_OK) puts(text);
  negsimp_text_free(text);
  negsimp_answer_free(answer);
  return status;
}

/* Stepping past a request declines it, so an unknown predicate stays negated in the answer. */
static negsimp_status print_answers(negsimp_goal *goal, const negsimp_names *names) {
  negsimp_progress progress = NEGSIMP_STEP_WORKING;
  negsimp_status status = NEGSIMP_OK;
  bool answered = false;
  while (status == NEGSIMP_OK && progress != NEGSIMP_STEP_DONE) {
    status = negsimp_step(goal, &progress);
    if (status == NEGSIMP_OK && progress == NEGSIMP_STEP_ANSWER) {
      answered = true;
      status = print_answer(goal, names);
    }
  }
  if (status == NEGSIMP_OK && !answered) puts("false");
  return status;
}

int main(int argc, char **argv) {
  negsimp_context *context = NULL;
  negsimp_names *names = NULL;
  negsimp_goal *goal = NULL;
  negsimp_status status;

  if (argc != 2) {
    fputs("usage: simplify 'neg(Goal, Locals)'\n", stderr);
    return 1;
  }
  status = negsimp_context_new(&context);
  if (status == NEGSIMP_OK) status = negsimp_names_new(&names);
  if (status == NEGSIMP_OK)
    status = negsimp_new_goal_from_text(context, argv[1], strlen(argv[1]), names, NEGSIMP_MODE_BRANCH, &goal);
  if (status == NEGSIMP_OK) status = print_answers(goal, names);
  if (status != NEGSIMP_OK) fprintf(stderr, "simplify: %s\n", negsimp_error_message());

  negsimp_goal_free(goal);
  negsimp_names_free(names);
  negsimp_context_free(context);
  if (fflush(stdout) != 0 || ferror(stdout)) {
    perror("simplify");
    return 1;
  }
  return status == NEGSIMP_OK ? 0 : 1;
}
