/* The modes, walking answers, and resuming what they leave. */
#include "check.h"

static const char program[] =
    "even(0). even(s(s(N))) :- even(N).\n"
    ":- declare_existence_property(es(port(i(atom), o(nonneg)))).";

static negsimp_answer *only_answer(negsimp_goal *goal) {
  negsimp_answer *answer = next_answer(goal);
  CHECK(answer != NULL);
  finish(goal);
  return answer;
}

static negsimp_answer_view whole_of(const negsimp_answer *answer) {
  negsimp_answer_view whole;
  OK(negsimp_answer_inspect(answer, &whole));
  return whole;
}

static negsimp_constraint_view part_of(const negsimp_answer *answer, size_t index, negsimp_constraint_kind kind) {
  negsimp_constraint_view part;
  OK(negsimp_answer_constraint(answer, index, &part));
  CHECK(part.kind == kind);
  CHECK((part.of != NULL) == (kind == NEGSIMP_CONSTRAINT_TYPE));
  CHECK((part.residual != NULL) == (kind == NEGSIMP_CONSTRAINT_DELAY));
  return part;
}

static size_t count_answers(negsimp_goal *goal) {
  size_t count = 0;
  bool ended = false;
  for (negsimp_answer *answer; (answer = next_answer(goal)) != NULL; count++) {
    CHECK(!ended);
    ended = whole_of(answer).last;
    negsimp_answer_free(answer);
  }
  negsimp_goal_free(goal);
  return count;
}

/* The residual that is a goal's whole answer. It outlives both. */
static negsimp_residual *only_residual(negsimp_goal *goal, const char *variables) {
  negsimp_answer *answer = only_answer(goal);
  negsimp_constraint_view part = part_of(answer, 0, NEGSIMP_CONSTRAINT_DELAY);
  negsimp_residual *residual;
  CHECK(whole_of(answer).size == 1);
  READS(part.term, variables);
  OK(negsimp_residual_copy(part.residual, &residual));
  negsimp_answer_free(answer);
  return residual;
}

static negsimp_goal *resume(const negsimp_context *context, const negsimp_residual *residual, const char *list,
                            negsimp_mode mode) {
  negsimp_term *values = parse(list);
  negsimp_goal *goal;
  OK(negsimp_resume(context, residual, values, mode, &goal));
  negsimp_term_free(values);
  return goal;
}

static void the_roots_example_leaves_one_type(const negsimp_context *context) {
  const char *text = "neg((sq(X, Y:real(open(0),pinf)), add(X, U, -1)), [X:real(-20,20), U:real(0,pinf)])";
  negsimp_answer *answer = only_answer(new_goal(context, text, NEGSIMP_MODE_BRANCH));
  negsimp_constraint_view part = part_of(answer, 0, NEGSIMP_CONSTRAINT_TYPE);
  CHECK(whole_of(answer).size == 1);
  READS(whole_of(answer).roots, "[]");
  READS(part.term, "_1");
  MAKES(negsimp_type_term(part.of, &made), "or(real(open(0),open(1)),real(open(400),pinf))");
  negsimp_answer_free(answer);
}

static void each_kind_of_constraint_can_be_walked(const negsimp_context *context) {
  negsimp_answer *answer = only_answer(new_goal(context, "neg(X \\= f(a))", NEGSIMP_MODE_BRANCH));
  negsimp_constraint_view part;
  READS(part_of(answer, 0, NEGSIMP_CONSTRAINT_BIND).term, "_0 = f(a)");
  MAKES(negsimp_answer_term(answer, &made), "_0 = f(a)");
  negsimp_answer_free(answer);

  answer = only_answer(new_goal(context, "neg(X #> 4)", NEGSIMP_MODE_BRANCH));
  part = part_of(answer, 0, NEGSIMP_CONSTRAINT_TYPE);
  CHECK(part.solver == NEGSIMP_LIBRARY_CLPFD && part.presumed);
  negsimp_answer_free(answer);

  answer = only_answer(new_goal(context, "neg(X #> Y)", NEGSIMP_MODE_BRANCH));
  READS(part_of(answer, whole_of(answer).size - 1, NEGSIMP_CONSTRAINT_GOAL).term, "#=<(_0,_1)");
  negsimp_answer_free(answer);
}

static void only_some_modes_branch(const negsimp_context *context) {
  const char *text = "neg((port(S:atom, P), P < 1024), [P])";
  negsimp_answer *answer = only_answer(new_goal(context, text, NEGSIMP_MODE_SIMPLIFY));
  char *formula = text_of(part_of(answer, 0, NEGSIMP_CONSTRAINT_GOAL).term, NULL);
  CHECK(whole_of(answer).size == 1 && strstr(formula, " ; "));
  negsimp_text_free(formula);
  negsimp_answer_free(answer);

  CHECK(count_answers(new_goal(context, text, NEGSIMP_MODE_BRANCH)) == 2);
  CHECK(count_answers(new_goal(context, text, NEGSIMP_MODE_POST)) == 1);
  ONLY(new_goal(context, "neg((X in 1..9, X*X #= 50), [X])", NEGSIMP_MODE_DECIDE), NULL, "true");
  finish(new_goal(context, "neg((X in 1..9, X*X #= 49), [X])", NEGSIMP_MODE_DECIDE));
}

static void inspecting_gives_a_verdict_and_the_annotations(const negsimp_context *context) {
  negsimp_answer *answer = only_answer(new_goal(context, "neg(even(X))", NEGSIMP_MODE_INSPECT));
  READS(part_of(answer, 0, NEGSIMP_CONSTRAINT_GOAL).term, "true");
  READS(whole_of(answer).origin_variables, "[_0]");
  MAKES(negsimp_residual_negation(whole_of(answer).origin, &made), "neg(even(_0),[])");
  negsimp_answer_free(answer);

  ONLY(new_goal(context, "neg(port(S:atom, _))", NEGSIMP_MODE_INSPECT), NULL, "false, type_set(_0,atom)");
  finish(new_goal(context, "neg(port(1:atom, _))", NEGSIMP_MODE_INSPECT));

  answer = only_answer(new_goal(context, "neg(even(X), [X:none])", NEGSIMP_MODE_INSPECT));
  CHECK(whole_of(answer).origin == NULL && whole_of(answer).origin_variables == NULL);
  negsimp_answer_free(answer);
}

static void a_residual_resumes_as_its_variable_is_bound(const negsimp_context *context) {
  negsimp_residual *residual = only_residual(new_goal(context, "neg(even(X))", NEGSIMP_MODE_POST), "[_0]"), *later;
  negsimp_residual_view view;
  OK(negsimp_residual_inspect(residual, &view));
  CHECK(view.arity == 1 && view.can_label && !view.waits_for_ground && !view.is_disequality);
  size_t size = 0;
  OK(negsimp_residual_size(residual, &size));
  CHECK(size > view.arity);
  MAKES(negsimp_residual_goals(residual, &made), "[neg(even(_0),[])]");

  ONLY(resume(context, residual, "[s(s(s(0)))]", NEGSIMP_MODE_POST), NULL, "true");
  finish(resume(context, residual, "[s(s(0))]", NEGSIMP_MODE_POST));
  CHECK(count_answers(resume(context, residual, "[X]", NEGSIMP_MODE_LABEL)) > 1);

  later = only_residual(resume(context, residual, "[s(s(Y))]", NEGSIMP_MODE_POST), "[_0]");
  negsimp_residual_free(residual);
  ONLY(resume(context, later, "[s(0)]", NEGSIMP_MODE_POST), NULL, "true");
  finish(resume(context, later, "[0]", NEGSIMP_MODE_POST));
  negsimp_residual_free(later);
}

static void an_opaque_residual_is_for_the_host_to_run(const negsimp_context *context) {
  negsimp_residual *residual = only_residual(new_goal(context, "neg(owns(_, X))", NEGSIMP_MODE_POST), "[_1]");
  negsimp_residual_view view;
  OK(negsimp_residual_inspect(residual, &view));
  CHECK(view.arity == 1 && view.waits_for_ground);
  MAKES(negsimp_residual_negation(residual, &made), "neg(owns(_1,_0),[_1])");
  negsimp_residual_free(residual);
}

static negsimp_goal *arithmetic(const negsimp_context *context, const char *text) {
  negsimp_term *call = parse(text);
  negsimp_goal *goal;
  OK(negsimp_new_arithmetic_goal(context, call, NEGSIMP_MODE_POST, &goal));
  negsimp_term_free(call);
  return goal;
}

static void arithmetic_is_exact(const negsimp_context *context) {
  ONLY(arithmetic(context, "mul(3, X, 1)"), NULL, "_0 = 1r3");
  finish(arithmetic(context, "sq(X, -1)"));
}

static void new_variables_avoid_reserved_numbers(const negsimp_context *context) {
  negsimp_term *negation = parse("neg(X = f(Y), [Y])");
  negsimp_goal *goal;
  unsigned local = 0;
  char *text;
  OK(negsimp_new_goal_from_term(context, negation, NEGSIMP_MODE_BRANCH, &goal));
  negsimp_term_free(negation);
  OK(negsimp_goal_reserve_variables(goal, 500));
  text = only_text(goal, NULL);
  CHECK(sscanf(text, "neg_eq(_0,f(_%u)", &local) == 1 && local >= 500);
  negsimp_text_free(text);
}

static void a_trace_is_kept_only_on_request(const negsimp_context *context) {
  for (int asked = 0; asked < 2; asked++) {
    negsimp_goal *goal = new_goal(context, "neg(even(s(X)))", NEGSIMP_MODE_BRANCH);
    negsimp_term_view view;
    negsimp_term *events;
    if (asked) OK(negsimp_goal_record_trace(goal));
    negsimp_answer_free(next_answer(goal));
    OK(negsimp_goal_trace(goal, &events));
    negsimp_goal_free(goal);
    OK(negsimp_term_inspect(events, &view));
    CHECK((view.kind == NEGSIMP_TERM_COMPOUND) == asked);
    negsimp_term_free(events);
  }
}

int main(void) {
  negsimp_context *context = new_context(program);
  the_roots_example_leaves_one_type(context);
  each_kind_of_constraint_can_be_walked(context);
  only_some_modes_branch(context);
  inspecting_gives_a_verdict_and_the_annotations(context);
  a_residual_resumes_as_its_variable_is_bound(context);
  an_opaque_residual_is_for_the_host_to_run(context);
  arithmetic_is_exact(context);
  new_variables_avoid_reserved_numbers(context);
  a_trace_is_kept_only_on_request(context);
  negsimp_context_free(context);
  return 0;
}
