/*
 * Prints the answers of a negation, one a line, or `false` if it has none. Any arguments before the
 * negation name the files of a program.
 *
 *     cc -std=c99 simplify.c $(pkg-config --cflags --libs negsimp) -o simplify
 *     ./simplify 'neg((sq(X, Y:real(open(0),pinf)), add(X, U, -1)), [X:real(-20,20), U:real(0,pinf)])'
 *     ./simplify access.pl 'neg(banned(cy, write, page(home)))'
 *
 * A negation with no global variable is run, so its answer is `true` or `false`.
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <negsimp.h>

/* A program may run for ever. */
enum { MOST_SECONDS = 60 };

static bool complain(const char *file, const char *reason) {
  fprintf(stderr, "simplify: %s%s%s\n", file ? file : "", file ? ": " : "", reason);
  return false;
}

static bool ok(negsimp_status status) { return status == NEGSIMP_OK || complain(NULL, negsimp_error_message()); }

/* Returns NULL, with errno set, if it fails. The file may be a pipe, so its size is not asked. */
static char *read_all(FILE *in, size_t *length) {
  char *text = NULL, *larger;
  *length = 0;
  for (size_t room = 4096; (larger = realloc(text, room)); room *= 2) {
    text = larger;
    *length += fread(text + *length, 1, room - *length, in);
    if (ferror(in)) break;
    if (*length < room) return text;
  }
  free(text);
  return NULL;
}

static bool consult(const negsimp_context *context, const char *file) {
  size_t length;
  FILE *in = fopen(file, "rb");
  char *text = in ? read_all(in, &length) : NULL;
  bool done = text ? negsimp_consult(context, text, length) == NEGSIMP_OK || complain(file, negsimp_error_message())
                   : complain(file, strerror(errno));
  if (in) fclose(in);
  free(text);
  return done;
}

static bool print_verdict(negsimp_decision *decision) {
  negsimp_verdict verdict = NEGSIMP_VERDICT_WORKING;
  while (verdict == NEGSIMP_VERDICT_WORKING) {
    if (clock() / CLOCKS_PER_SEC >= MOST_SECONDS) return complain(NULL, "no verdict in time: the goal may never end");
    if (!ok(negsimp_decision_step(decision, &verdict))) return false;
  }
  puts(verdict == NEGSIMP_VERDICT_TRUE ? "true" : "false");
  return true;
}

static bool print_answer(negsimp_goal *goal, const negsimp_names *names) {
  negsimp_answer *answer = NULL;
  char *text = NULL;
  bool done = ok(negsimp_take_answer(goal, &answer)) && ok(negsimp_answer_text(answer, names, &text));
  if (done) puts(text);
  negsimp_text_free(text);
  negsimp_answer_free(answer);
  return done;
}

/* Stepping past a request declines it, so an unknown predicate stays negated in the answer. */
static bool print_answers(negsimp_goal *goal, const negsimp_names *names) {
  negsimp_progress progress = NEGSIMP_STEP_WORKING;
  bool answered = false;
  while (progress != NEGSIMP_STEP_DONE) {
    if (!ok(negsimp_step(goal, &progress))) return false;
    if (progress == NEGSIMP_STEP_ANSWER && !(answered = print_answer(goal, names))) return false;
  }
  if (!answered) puts("false");
  return true;
}

static bool simplify(const negsimp_context *context, const char *negation) {
  negsimp_decision *decision = NULL;
  negsimp_names *names = NULL;
  negsimp_goal *goal = NULL;
  size_t length = strlen(negation);
  /* No decision is made of a negation that has globals. Any other fault, the goal reports too. */
  bool done = negsimp_new_decision_from_text(context, negation, length, &decision) == NEGSIMP_OK
                  ? print_verdict(decision)
                  : ok(negsimp_names_new(&names)) &&
                        ok(negsimp_new_goal_from_text(context, negation, length, names, NEGSIMP_MODE_BRANCH, &goal)) &&
                        print_answers(goal, names);
  negsimp_decision_free(decision);
  negsimp_goal_free(goal);
  negsimp_names_free(names);
  return done;
}

int main(int argc, char **argv) {
  negsimp_context *context = NULL;
  if (argc < 2) {
    fputs("usage: simplify [PROGRAM.pl ...] 'neg(Goal, Locals)'\n", stderr);
    return 1;
  }
  bool done = ok(negsimp_context_new(&context));
  for (int file = 1; done && file < argc - 1; file++) done = consult(context, argv[file]);
  done = done && simplify(context, argv[argc - 1]);
  negsimp_context_free(context);
  if (fflush(stdout) != 0 || ferror(stdout)) done = complain(NULL, strerror(errno));
  return done ? 0 : 1;
}
