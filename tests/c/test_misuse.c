/* NULL arguments, bad values, bad UTF-8 and calls out of order give a status, and write nothing. */
#include "check.h"

static negsimp_context *context;
static negsimp_term *term;
static negsimp_type *type;
static negsimp_goal *goal;
static negsimp_answer *answer;
static const negsimp_residual *residual;
static negsimp_definition *definition;
static negsimp_builder *builder;
static negsimp_names *names;

/* Room for any output. No call in this file may write to it. */
static union {
  negsimp_term_view term;
  negsimp_answer_view answer;
  negsimp_constraint_view constraint;
  unsigned char bytes[256];
} output;
#define OUT ((void *)&output)

#define REFUSED(status, call)                                                \
  do {                                                                       \
    memset(&output, 0x5a, sizeof output);                                    \
    FAILS(status, negsimp_##call);                                           \
    for (size_t i = 0; i < sizeof output; i++) CHECK(output.bytes[i] == 0x5a); \
  } while (0)

/* Makes a call once for each argument marked P, with just that one NULL. */
#define NEEDS(count, call)                                      \
  for (int missing = 0; missing < count; missing++) {           \
    REFUSED(ARGUMENT, call);                                    \
    CHECK(strstr(negsimp_error_message(), "NULL"));             \
  }
#define P(place, pointer) (missing == place ? NULL : pointer)

static void contexts_and_definitions_need_their_arguments(void) {
  NEEDS(1, context_new(NULL));
  NEEDS(3, declare_type(P(0, context), P(1, term), P(2, term)));
  NEEDS(2, declare_property(P(0, context), P(1, term)));
  NEEDS(2, add_clause(P(0, context), P(1, term)));
  NEEDS(2, set_library_module(P(0, context), NEGSIMP_LIBRARY_CLPFD, P(1, term)));
  NEEDS(3, property_trials(P(0, context), P(1, term), 1, P(2, OUT)));
  NEEDS(1, definition_new(NEGSIMP_VISIBLE_CLAUSES, NULL));
  NEEDS(1, definition_of_library(NEGSIMP_LIBRARY_CLPFD, NULL));
  NEEDS(2, definition_set_module(P(0, definition), P(1, term), 0));
  NEEDS(2, definition_add_clause(P(0, definition), P(1, term)));
  NEEDS(3, definition_add_property(P(0, definition), P(1, context), P(2, term), false));
}

static void goals_and_answers_need_their_arguments(void) {
  NEEDS(4, new_goal(P(0, context), P(1, term), P(2, term), 0, P(3, OUT)));
  NEEDS(3, new_goal_from_term(P(0, context), P(1, term), 0, P(2, OUT)));
  NEEDS(4, new_type_goal(P(0, context), P(1, term), P(2, type), 0, P(3, OUT)));
  NEEDS(3, new_arithmetic_goal(P(0, context), P(1, term), 0, P(2, OUT)));
  NEEDS(4, resume(P(0, context), P(1, residual), P(2, term), 0, P(3, OUT)));
  NEEDS(2, goal_assume(P(0, goal), 0, P(1, type)));
  NEEDS(1, goal_reserve_variables(NULL, 1));
  NEEDS(1, goal_record_trace(NULL));
  NEEDS(2, step(P(0, goal), P(1, OUT)));
  NEEDS(2, goal_request(P(0, goal), P(1, OUT)));
  NEEDS(1, supply_definition(NULL, definition));
  NEEDS(1, supply_value(NULL, term));
  NEEDS(2, take_answer(P(0, goal), P(1, OUT)));
  NEEDS(2, goal_trace(P(0, goal), P(1, OUT)));
  NEEDS(2, answer_inspect(P(0, answer), P(1, OUT)));
  NEEDS(2, answer_constraint(P(0, answer), 0, P(1, OUT)));
  NEEDS(2, answer_term(P(0, answer), P(1, OUT)));
  NEEDS(2, residual_inspect(P(0, residual), P(1, OUT)));
  NEEDS(2, residual_size(P(0, residual), P(1, OUT)));
  NEEDS(2, residual_goals(P(0, residual), P(1, OUT)));
  NEEDS(2, residual_negation(P(0, residual), P(1, OUT)));
  NEEDS(2, residual_copy(P(0, residual), P(1, OUT)));
}

static void texts_and_terms_need_their_arguments(void) {
  NEEDS(2, consult(P(0, context), P(1, "p."), 2));
  NEEDS(3, new_goal_from_text(P(0, context), P(1, "neg(p)"), 6, names, 0, P(2, OUT)));
  NEEDS(2, term_parse(P(0, "p"), 1, names, P(1, OUT)));
  NEEDS(2, term_text(P(0, term), names, P(1, OUT)));
  NEEDS(2, answer_text(P(0, answer), names, P(1, OUT)));
  NEEDS(1, names_new(NULL));
  NEEDS(2, names_count(P(0, names), P(1, OUT)));
  NEEDS(3, names_variable(P(0, names), P(1, "X"), 1, P(2, OUT)));
  NEEDS(2, term_inspect(P(0, term), P(1, OUT)));
  NEEDS(2, term_argument(P(0, term), 0, P(1, OUT)));
  NEEDS(2, term_digits(P(0, term), P(1, OUT)));
  NEEDS(2, term_copy(P(0, term), P(1, OUT)));
  NEEDS(1, builder_new(NULL));
  NEEDS(1, build_variable(NULL, 0));
  NEEDS(1, build_integer(NULL, 0));
  NEEDS(2, build_number(P(0, builder), P(1, "1"), 1));
  NEEDS(1, build_float(NULL, 0));
  NEEDS(2, build_atom(P(0, builder), P(1, "a"), 1));
  NEEDS(2, build_string(P(0, builder), P(1, "a"), 1));
  NEEDS(1, build_nil(NULL));
  NEEDS(1, build_foreign(NULL, NEGSIMP_TERM_ATOM, 0));
  NEEDS(2, build_term(P(0, builder), P(1, term)));
  NEEDS(1, build_compound(NULL, 0));
  NEEDS(1, build_list(NULL, 0));
  NEEDS(2, builder_pop(P(0, builder), P(1, OUT)));
}

static void types_need_their_arguments(void) {
  NEEDS(3, type_new(P(0, context), P(1, term), P(2, OUT)));
  NEEDS(2, type_copy(P(0, type), P(1, OUT)));
  NEEDS(3, type_and(P(0, type), P(1, type), P(2, OUT)));
  NEEDS(3, type_is_subtype(P(0, type), P(1, type), P(2, OUT)));
  NEEDS(3, type_contains(P(0, type), P(1, term), P(2, OUT)));
  NEEDS(2, type_term(P(0, type), P(1, OUT)));
  NEEDS(2, type_goals(P(0, type), P(1, OUT)));
  NEEDS(2, type_constraint(P(0, type), NEGSIMP_LIBRARY_CLPFD, P(1, OUT)));
  NEEDS(2, type_values(P(0, type), 1, P(1, OUT)));
}

static void values_out_of_range_are_refused(void) {
  negsimp_term *no_values = parse("[]"), *string = parse("\"module\"");
  REFUSED(ARGUMENT, new_goal_from_text(context, TEXT("neg(p)"), NULL, 99, OUT));
  REFUSED(ARGUMENT, definition_new(99, OUT));
  REFUSED(ARGUMENT, definition_of_library(NEGSIMP_LIBRARY_NONE, OUT));
  REFUSED(ARGUMENT, definition_set_module(definition, no_values, 0));
  REFUSED(ARGUMENT, set_library_module(context, NEGSIMP_LIBRARY_CLPFD, string));
  REFUSED(ARGUMENT, type_constraint(type, NEGSIMP_LIBRARY_STANDARD, OUT));
  REFUSED(ARGUMENT, answer_constraint(answer, 1, OUT));
  REFUSED(ARGUMENT, term_argument(term, 0, OUT));
  REFUSED(ARGUMENT, term_digits(term, OUT));
  REFUSED(ARGUMENT, term_parse("p", SIZE_MAX, NULL, OUT));
  REFUSED(ARGUMENT, build_number(builder, TEXT("1r0")));
  REFUSED(ARGUMENT, build_foreign(builder, NEGSIMP_TERM_FLOAT, 0));
  REFUSED(RESOURCE, goal_assume(goal, UINT32_MAX, type));
  REFUSED(RESOURCE, goal_reserve_variables(goal, UINT32_MAX));
  REFUSED(INPUT, resume(context, residual, no_values, 0, OUT));
  REFUSED(INPUT, new_goal_from_term(context, term, 0, OUT));
  REFUSED(INPUT, new_arithmetic_goal(context, term, 0, OUT));
  REFUSED(INPUT, declare_property(context, term));
  negsimp_term_free(no_values);
  negsimp_term_free(string);
}

static void bad_utf8_is_refused(void) {
  /* A stray byte, a cut sequence, an overlong one, and a surrogate. */
  const char *const texts[] = {"\xff", "\xc3", "\xc0\x80", "\xed\xa0\x80"};
  for (size_t n = 0; n < sizeof texts / sizeof *texts; n++) {
    size_t length = strlen(texts[n]);
    REFUSED(ARGUMENT, consult(context, texts[n], length));
    REFUSED(ARGUMENT, new_goal_from_text(context, texts[n], length, names, 0, OUT));
    REFUSED(ARGUMENT, term_parse(texts[n], length, names, OUT));
    REFUSED(ARGUMENT, names_variable(names, texts[n], length, OUT));
    REFUSED(ARGUMENT, build_atom(builder, texts[n], length));
    REFUSED(ARGUMENT, build_string(builder, texts[n], length));
    REFUSED(ARGUMENT, build_number(builder, texts[n], length));
    CHECK(strstr(negsimp_error_message(), "UTF-8"));
  }
}

static void a_builder_keeps_its_terms_after_a_refusal(void) {
  REFUSED(ORDER, builder_pop(builder, OUT));
  OK(negsimp_build_integer(builder, 1));
  REFUSED(ORDER, build_compound(builder, 0));
  REFUSED(ORDER, build_compound(builder, SIZE_MAX));
  REFUSED(ORDER, build_list(builder, 1));
  REFUSED(ARGUMENT, builder_pop(builder, NULL));
  MAKES(negsimp_builder_pop(builder, &made), "1");
}

static void a_goal_survives_calls_out_of_order(void) {
  REFUSED(ORDER, take_answer(goal, OUT));
  REFUSED(ORDER, goal_request(goal, OUT));
  REFUSED(ORDER, supply_definition(goal, definition));

  CHECK(advance(goal) == NEGSIMP_STEP_NEED_DEFINITION);
  REFUSED(ORDER, goal_assume(goal, 0, type));
  REFUSED(ORDER, goal_reserve_variables(goal, 1));
  REFUSED(ORDER, goal_record_trace(goal));
  REFUSED(ORDER, supply_value(goal, term));
  REFUSED(ARGUMENT, supply_definition(goal, NULL));

  CHECK(advance(goal) == NEGSIMP_STEP_ANSWER);
  REFUSED(ORDER, goal_request(goal, OUT));
  REFUSED(ARGUMENT, take_answer(goal, NULL));
  negsimp_answer_free(answer);
  OK(negsimp_take_answer(goal, &answer));
  REFUSED(ORDER, take_answer(goal, OUT));
  CHECK(advance(goal) == NEGSIMP_STEP_DONE && advance(goal) == NEGSIMP_STEP_DONE);
}

static void a_failed_goal_fails_again(void) {
  negsimp_goal *faulty = new_goal(context, "neg(3)", NEGSIMP_MODE_BRANCH);
  REFUSED(INPUT, step(faulty, OUT));
  REFUSED(ORDER, take_answer(faulty, OUT));
  REFUSED(INPUT, step(faulty, OUT));
  READS(negsimp_error_term(), "type_error(callable,3)");
  negsimp_goal_free(faulty);
}

static void free_all(void) {
  negsimp_context_free(context), context = NULL;
  negsimp_term_free(term), term = NULL;
  negsimp_type_free(type), type = NULL;
  negsimp_goal_free(goal), goal = NULL;
  negsimp_answer_free(answer), answer = NULL;
  negsimp_definition_free(definition), definition = NULL;
  negsimp_builder_free(builder), builder = NULL;
  negsimp_names_free(names), names = NULL;
  negsimp_residual_free(NULL);
  negsimp_text_free(NULL);
}

int main(void) {
  negsimp_constraint_view part;
  free_all();
  context = new_context("");
  term = parse("p");
  type = new_type(context, "atom");
  goal = new_goal(context, "neg(p(X))", NEGSIMP_MODE_POST);
  answer = next_answer(goal);
  finish(goal);
  OK(negsimp_answer_constraint(answer, 0, &part));
  residual = part.residual;
  goal = new_goal(context, "neg(p(X))", NEGSIMP_MODE_POST);
  OK(negsimp_definition_new(NEGSIMP_VISIBLE_CLAUSES, &definition));
  OK(negsimp_builder_new(&builder));
  OK(negsimp_names_new(&names));

  contexts_and_definitions_need_their_arguments();
  goals_and_answers_need_their_arguments();
  texts_and_terms_need_their_arguments();
  types_need_their_arguments();
  values_out_of_range_are_refused();
  bad_utf8_is_refused();
  a_builder_keeps_its_terms_after_a_refusal();
  a_goal_survives_calls_out_of_order();
  a_failed_goal_fails_again();
  free_all();
  return 0;
}
