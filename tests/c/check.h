/* What the C tests share. A failed check names its line and ends the program. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <negsimp.h>

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == NEGSIMP_OK)
#define FAILS(status, call) CHECK((call) == NEGSIMP_ERROR_##status && *negsimp_error_message())
#define TEXT(literal) literal, sizeof(literal) - 1

/* Compares a text that the library made, and frees it. */
#define SAME(owned, expected) same(owned, expected, __FILE__, __LINE__)
/* Compares the text of a term, whose variables are written by number. */
#define READS(term, expected) SAME(text_of(term, NULL), expected)
/* Runs a call that writes the term `made`, and compares that. */
#define MAKES(call, expected) \
  do {                        \
    negsimp_term *made;       \
    OK(call);                 \
    READS(made, expected);    \
    negsimp_term_free(made);  \
  } while (0)
/* Compares a goal's next answer. */
#define ANSWERS(goal, names, expected) SAME(next_text(goal, names), expected)
/* Compares its only answer, and frees the goal. */
#define ONLY(goal, names, expected) SAME(only_text(goal, names), expected)

static inline void check(bool holds, const char *what, const char *file, int line) {
  if (holds) return;
  fprintf(stderr, "%s:%d: failed: %s\n  latest error: %s\n", file, line, what, negsimp_error_message());
  exit(1);
}

static inline void same(char *owned, const char *expected, const char *file, int line) {
  if (!owned || strcmp(owned, expected) != 0) {
    fprintf(stderr, "%s:%d: expected %s\n  but got %s\n", file, line, expected, owned ? owned : "no answer");
    exit(1);
  }
  negsimp_text_free(owned);
}

static inline negsimp_term *parse(const char *text) {
  negsimp_term *term;
  OK(negsimp_term_parse(text, strlen(text), NULL, &term));
  return term;
}

static inline char *text_of(const negsimp_term *term, const negsimp_names *names) {
  char *text;
  OK(negsimp_term_text(term, names, &text));
  return text;
}

static inline negsimp_context *new_context(const char *program) {
  negsimp_context *context;
  OK(negsimp_context_new(&context));
  OK(negsimp_consult(context, program, strlen(program)));
  return context;
}

static inline negsimp_type *new_type(const negsimp_context *context, const char *text) {
  negsimp_term *description = parse(text);
  negsimp_type *type;
  OK(negsimp_type_new(context, description, &type));
  negsimp_term_free(description);
  return type;
}

static inline negsimp_goal *new_goal(const negsimp_context *context, const char *text, negsimp_mode mode) {
  negsimp_goal *goal;
  OK(negsimp_new_goal_from_text(context, text, strlen(text), NULL, mode, &goal));
  return goal;
}

/* Steps until there is something to report. */
static inline negsimp_progress advance(negsimp_goal *goal) {
  negsimp_progress progress;
  do OK(negsimp_step(goal, &progress));
  while (progress == NEGSIMP_STEP_WORKING);
  return progress;
}

/* The next answer, or NULL. Requests are declined. */
static inline negsimp_answer *next_answer(negsimp_goal *goal) {
  negsimp_answer *answer = NULL;
  negsimp_progress progress;
  do progress = advance(goal);
  while (progress != NEGSIMP_STEP_ANSWER && progress != NEGSIMP_STEP_DONE);
  if (progress == NEGSIMP_STEP_ANSWER) OK(negsimp_take_answer(goal, &answer));
  return answer;
}

static inline char *next_text(negsimp_goal *goal, const negsimp_names *names) {
  negsimp_answer *answer = next_answer(goal);
  char *text = NULL;
  if (answer) OK(negsimp_answer_text(answer, names, &text));
  negsimp_answer_free(answer);
  return text;
}

/* Checks that no answer is left, and frees the goal. */
static inline void finish(negsimp_goal *goal) {
  CHECK(next_answer(goal) == NULL);
  negsimp_goal_free(goal);
}

static inline char *only_text(negsimp_goal *goal, const negsimp_names *names) {
  char *text = next_text(goal, names);
  finish(goal);
  return text;
}

#endif
