/* Threads declare in one context, resume one residual, and keep their own errors. */
#include <pthread.h>

#include "check.h"

#define THREADS 8
#define ROUNDS 10
#define DEPTH 20000

static negsimp_context *context;
static const negsimp_residual *residual;

static void *work(void *name) {
  char text[64];
  for (int round = 0; round < ROUNDS; round++) {
    negsimp_term *values = parse("[s(0)]"), *unknown = parse(name);
    negsimp_type *type;
    negsimp_goal *goal;
    FAILS(INPUT, negsimp_type_new(context, unknown, &type));

    snprintf(text, sizeof text, "%s(%d).", (char *)name, round);
    OK(negsimp_consult(context, text, strlen(text)));
    snprintf(text, sizeof text, "neg(%s(%d))", (char *)name, round);
    finish(new_goal(context, text, NEGSIMP_MODE_BRANCH));
    OK(negsimp_resume(context, residual, values, NEGSIMP_MODE_POST, &goal));
    ONLY(goal, NULL, "true");

    CHECK(strstr(negsimp_error_message(), name));
    negsimp_term_free(values);
    negsimp_term_free(unknown);
  }
  return new_goal(context, "neg(X = a)", NEGSIMP_MODE_BRANCH);
}

static void *read_a_deep_term(void *unused) {
  static char text[3 * DEPTH + 2];
  negsimp_term *term;
  for (int level = 0; level < DEPTH; level++) memcpy(text + 2 * level, "s(", 2);
  memset(text + 2 * DEPTH, ')', DEPTH + 1);
  text[2 * DEPTH] = '0';
  term = parse(text);
  READS(term, text);
  negsimp_term_free(term);
  return unused;
}

int main(void) {
  char names[THREADS][16];
  pthread_t threads[THREADS];
  pthread_attr_t small_stack;
  negsimp_constraint_view part;
  negsimp_answer *answer;
  negsimp_goal *goal;

  context = new_context("even(0). even(s(s(N))) :- even(N).");
  goal = new_goal(context, "neg(even(X))", NEGSIMP_MODE_POST);
  answer = next_answer(goal);
  finish(goal);
  OK(negsimp_answer_constraint(answer, 0, &part));
  residual = part.residual;

  for (int i = 0; i < THREADS; i++) {
    snprintf(names[i], sizeof names[i], "thread%d", i);
    CHECK(pthread_create(&threads[i], NULL, work, names[i]) == 0);
  }
  for (int i = 0; i < THREADS; i++) {
    void *moved;
    CHECK(pthread_join(threads[i], &moved) == 0);
    ONLY(moved, NULL, "neg_eq(_0,a,[])");
  }
  CHECK(*negsimp_error_message() == '\0' && negsimp_error_term() == NULL);

  CHECK(pthread_attr_init(&small_stack) == 0 && pthread_attr_setstacksize(&small_stack, 512 * 1024) == 0);
  CHECK(pthread_create(threads, &small_stack, read_a_deep_term, NULL) == 0 && pthread_join(*threads, NULL) == 0);
  pthread_attr_destroy(&small_stack);
  negsimp_answer_free(answer);
  negsimp_context_free(context);
  return 0;
}
