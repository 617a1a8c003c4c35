/* Ground negations, for a host with no Prolog engine. */
#include "check.h"

static const char *const graph = "edge(a, b). edge(b, c). edge(c, a). path(X, Y) :- edge(X, Y) ; edge(X, Z), path(Z, Y).";

static negsimp_decision *new_decision(const negsimp_context *context, const char *text) {
  negsimp_decision *decision;
  OK(negsimp_new_decision_from_text(context, text, strlen(text), &decision));
  return decision;
}

/* Also checks that the verdict is reported again, and frees the decision. */
static negsimp_verdict verdict_of(negsimp_decision *decision) {
  negsimp_verdict verdict, again;
  do OK(negsimp_decision_step(decision, &verdict));
  while (verdict == NEGSIMP_VERDICT_WORKING);
  OK(negsimp_decision_step(decision, &again));
  CHECK(again == verdict);
  negsimp_decision_free(decision);
  return verdict;
}

static void a_decision_outlives_its_context(void) {
  negsimp_context *context = new_context(graph);
  negsimp_decision *unreachable = new_decision(context, "neg(path(a, d))"), *reachable;
  negsimp_term *negation = parse("neg(path(a, X), [X])");
  OK(negsimp_new_decision(context, negation, &reachable));
  negsimp_term_free(negation);
  negsimp_context_free(context);
  CHECK(verdict_of(unreachable) == NEGSIMP_VERDICT_TRUE);
  CHECK(verdict_of(reachable) == NEGSIMP_VERDICT_FALSE);
}

static void it_runs_what_a_goal_leaves(void) {
  negsimp_context *context = new_context("short(Name) :- atom_length(Name, Length), Length < 4.");
  negsimp_goal *goal = new_goal(context, "neg(short(ann))", NEGSIMP_MODE_POST);
  negsimp_answer *answer = next_answer(goal);
  negsimp_constraint_view delayed;
  negsimp_term *negation;
  negsimp_decision *decision;
  OK(negsimp_answer_constraint(answer, 0, &delayed));
  OK(negsimp_residual_negation(delayed.residual, &negation));
  OK(negsimp_new_decision(context, negation, &decision));
  CHECK(verdict_of(decision) == NEGSIMP_VERDICT_FALSE);
  negsimp_term_free(negation);
  negsimp_answer_free(answer);
  finish(goal);
  negsimp_context_free(context);
}

static void an_endless_run_can_be_left(void) {
  negsimp_context *context = new_context("up(N) :- nonvar(N), M is N + 1, up(M).");
  negsimp_decision *decision = new_decision(context, "neg(up(0))");
  negsimp_verdict verdict;
  for (int step = 0; step < 3; step++) {
    OK(negsimp_decision_step(decision, &verdict));
    CHECK(verdict == NEGSIMP_VERDICT_WORKING);
  }
  negsimp_decision_free(decision);
  negsimp_context_free(context);
}

static void faults_are_named(void) {
  negsimp_context *context = new_context(graph);
  negsimp_decision *decision = new_decision(context, "neg((edge(a, X), road(X)), [X])"), *unmade = NULL;
  negsimp_verdict verdict = 7;
  for (int step = 0; step < 2; step++) {
    FAILS(INPUT, negsimp_decision_step(decision, &verdict));
    READS(negsimp_error_term(), "existence_error(procedure,road/1)");
  }
  FAILS(INPUT, negsimp_new_decision_from_text(context, TEXT("neg(path(a, X))"), &unmade));
  READS(negsimp_error_term(), "instantiation_error");
  FAILS(INPUT, negsimp_new_decision_from_text(context, TEXT("path(a, b)"), &unmade));
  FAILS(ARGUMENT, negsimp_new_decision_from_text(NULL, TEXT("neg(p)"), &unmade));
  FAILS(ARGUMENT, negsimp_new_decision_from_text(context, NULL, 0, &unmade));
  FAILS(ARGUMENT, negsimp_new_decision_from_text(context, TEXT("neg(p)"), NULL));
  FAILS(ARGUMENT, negsimp_new_decision(context, NULL, &unmade));
  FAILS(ARGUMENT, negsimp_decision_step(NULL, &verdict));
  FAILS(ARGUMENT, negsimp_decision_step(decision, NULL));
  CHECK(verdict == 7 && unmade == NULL);
  negsimp_decision_free(decision);
  negsimp_decision_free(NULL);
  negsimp_context_free(context);
}

int main(void) {
  a_decision_outlives_its_context();
  it_runs_what_a_goal_leaves();
  an_endless_run_can_be_left();
  faults_are_named();
  return 0;
}
