/* Clauses and properties: declared in a context, or supplied when a goal asks. */
#include "check.h"

static void add_clause(const negsimp_context *context, const char *text) {
  negsimp_term *clause = parse(text);
  OK(negsimp_add_clause(context, clause));
  negsimp_term_free(clause);
}

static negsimp_definition *define(negsimp_visibility visibility, const char *text) {
  negsimp_definition *definition;
  negsimp_term *clause = text ? parse(text) : NULL;
  OK(negsimp_definition_new(visibility, &definition));
  if (clause) OK(negsimp_definition_add_clause(definition, clause));
  negsimp_term_free(clause);
  return definition;
}

static void expect_request(negsimp_goal *goal, negsimp_progress kind, const char *expected) {
  const negsimp_term *request;
  CHECK(advance(goal) == kind);
  OK(negsimp_goal_request(goal, &request));
  READS(request, expected);
}

/* Frees the definition, which the goal must therefore hold for itself. */
static void supply(negsimp_goal *goal, const char *indicator, negsimp_definition *definition) {
  expect_request(goal, NEGSIMP_STEP_NEED_DEFINITION, indicator);
  OK(negsimp_supply_definition(goal, definition));
  negsimp_definition_free(definition);
}

static void a_goal_sees_the_clauses_of_its_time(const negsimp_context *context) {
  negsimp_goal *earlier;
  add_clause(context, "colour(red)");
  earlier = new_goal(context, "neg(colour(X))", NEGSIMP_MODE_BRANCH);
  add_clause(context, "colour(X) :- X = green");
  ONLY(earlier, NULL, "neg_eq(_0,red,[])");
  ONLY(new_goal(context, "neg(colour(X))", NEGSIMP_MODE_BRANCH), NULL, "neg_eq(_0,green,[]), neg_eq(_0,red,[])");
}

static void a_property_moves_its_atom_out(const negsimp_context *context) {
  negsimp_term *property = parse("eu(next(i(integer), o(integer)))");
  const negsimp_term *inputs, *may_fail;
  negsimp_constraint_view part = {0};
  negsimp_answer *answer;
  negsimp_goal *goal;

  MAKES(negsimp_property_trials(context, property, 1, &made), "[trial(next(0,_1),[_1],[[integer]])]");
  OK(negsimp_declare_property(context, property));
  negsimp_term_free(property);
  finish(new_goal(context, "neg(next(X:integer, _))", NEGSIMP_MODE_BRANCH));

  goal = new_goal(context, "neg((next(X:integer, Y), Y = 3), [Y])", NEGSIMP_MODE_BRANCH);
  answer = next_answer(goal);
  for (size_t index = 0; part.kind != NEGSIMP_CONSTRAINT_CALL; index++)
    OK(negsimp_answer_constraint(answer, index, &part));
  OK(negsimp_term_argument(part.term, 0, &inputs));
  READS(inputs, "[_0]");
  OK(negsimp_term_argument(part.term, 4, &may_fail));
  READS(may_fail, "false");
  negsimp_answer_free(answer);
  finish(goal);
}

static void clauses_are_asked_for_in_their_module(const negsimp_context *context) {
  negsimp_goal *goal = new_goal(context, "shop:neg(cheap(X))", NEGSIMP_MODE_BRANCH);
  negsimp_definition *cheap = define(NEGSIMP_VISIBLE_CLAUSES, "cheap(P) :- P #< 10"), *less;
  negsimp_term *prices = parse("prices");
  OK(negsimp_definition_set_module(cheap, prices, 0));
  negsimp_term_free(prices);
  supply(goal, "shop:(cheap/1)", cheap);
  OK(negsimp_definition_of_library(NEGSIMP_LIBRARY_CLPFD, &less));
  supply(goal, "prices:((#<)/2)", less);
  ONLY(goal, NULL, "in(_0,..(10,sup))");
}

static void a_supplied_property_applies(const negsimp_context *context) {
  negsimp_goal *goal = new_goal(context, "neg(size(X:atom, _))", NEGSIMP_MODE_BRANCH);
  negsimp_definition *size = define(NEGSIMP_VISIBLE_OPAQUE, NULL);
  negsimp_term *property = parse("eu(size(i(atom), o(nonneg)))");
  OK(negsimp_definition_add_property(size, context, property, false));
  negsimp_term_free(property);
  supply(goal, "size/2", size);
  finish(goal);
}

static void what_the_library_cannot_see_stays_negated(const negsimp_context *context) {
  for (negsimp_visibility hidden = NEGSIMP_VISIBLE_TABLE; hidden <= NEGSIMP_VISIBLE_IMPURE; hidden++) {
    negsimp_goal *goal = new_goal(context, "neg(stock(X))", NEGSIMP_MODE_BRANCH);
    supply(goal, "stock/1", define(hidden, NULL));
    ONLY(goal, NULL, "neg(stock(_0),[])");
  }
  ONLY(new_goal(context, "neg(stock(X))", NEGSIMP_MODE_BRANCH), NULL, "neg(stock(_0),[])");
}

static negsimp_goal *evaluated(const negsimp_context *context, const char *text, const char *asked, const char *reply) {
  negsimp_goal *goal = new_goal(context, text, NEGSIMP_MODE_BRANCH);
  negsimp_term *value = parse(reply), *nonsense = parse("yes");
  expect_request(goal, NEGSIMP_STEP_NEED_VALUE, asked);
  FAILS(ARGUMENT, negsimp_supply_value(goal, nonsense));
  OK(negsimp_supply_value(goal, value));
  negsimp_term_free(value);
  negsimp_term_free(nonsense);
  return goal;
}

static void the_host_does_its_own_arithmetic(const negsimp_context *context) {
  ONLY(evaluated(context, "neg(X is 1/4)", "1/4", "0.25"), NULL, "neg_eq(_0,0.25,[])");
  ONLY(evaluated(context, "neg(pi < 3)", "pi < 3", "false"), NULL, "true");
  finish(evaluated(context, "neg(pi > 3)", "pi > 3", "true"));
}

static void answers_name_the_module_of_a_library(const negsimp_context *context) {
  negsimp_term *module = parse("fd");
  OK(negsimp_set_library_module(context, NEGSIMP_LIBRARY_CLPFD, module));
  negsimp_term_free(module);
  ONLY(new_goal(context, "neg(X #> 4)", NEGSIMP_MODE_BRANCH), NULL, "fd:in(_0,..(inf,4))");
}

int main(void) {
  negsimp_context *context = new_context("");
  a_goal_sees_the_clauses_of_its_time(context);
  a_property_moves_its_atom_out(context);
  clauses_are_asked_for_in_their_module(context);
  a_supplied_property_applies(context);
  what_the_library_cannot_see_stays_negated(context);
  the_host_does_its_own_arithmetic(context);
  answers_name_the_module_of_a_library(context);
  negsimp_context_free(context);
  return 0;
}
