/* Declaring types, computing with them, and constraining terms to them. */
#include "check.h"

static bool contains(const negsimp_type *type, const char *text) {
  negsimp_term *term = parse(text);
  bool result;
  OK(negsimp_type_contains(type, term, &result));
  negsimp_term_free(term);
  return result;
}

static bool is_subtype(const negsimp_type *part, const negsimp_type *whole) {
  bool result;
  OK(negsimp_type_is_subtype(part, whole, &result));
  return result;
}

static void a_declared_type_is_recursive(const negsimp_context *context) {
  negsimp_term *name, *alternatives;
  negsimp_names *names;
  negsimp_type *trees;

  OK(negsimp_names_new(&names));
  OK(negsimp_term_parse(TEXT("tree(T)"), names, &name));
  OK(negsimp_term_parse(TEXT("[leaf, node(tree(T), T, tree(T))]"), names, &alternatives));
  OK(negsimp_declare_type(context, name, alternatives));
  trees = new_type(context, "tree(integer)");
  CHECK(contains(trees, "node(leaf, 1, node(leaf, 2, leaf))"));
  CHECK(!contains(trees, "node(leaf, a, leaf)"));
  CHECK(!contains(trees, "node(leaf, X, leaf)"));
  MAKES(negsimp_type_term(trees, &made), "tree(integer)");

  negsimp_type_free(trees);
  negsimp_term_free(name);
  negsimp_term_free(alternatives);
  negsimp_names_free(names);
}

static void an_intersection_can_be_read_in_each_way(const negsimp_context *context) {
  negsimp_type *digits = new_type(context, "integer(0,9)"), *high = new_type(context, "real(open(6),pinf)");
  negsimp_type *both, *copy;

  OK(negsimp_type_and(digits, high, &both));
  OK(negsimp_type_copy(both, &copy));
  negsimp_type_free(both);
  CHECK(is_subtype(copy, digits) && is_subtype(copy, high) && !is_subtype(digits, copy));
  MAKES(negsimp_type_term(copy, &made), "integer(7,9)");
  MAKES(negsimp_type_goals(copy, &made), "[type_set(_0,integer(7,9))]");
  MAKES(negsimp_type_values(copy, 3, &made), "[7,8,9]");
  MAKES(negsimp_type_values(copy, 2, &made), "many");
  MAKES(negsimp_type_constraint(copy, NEGSIMP_LIBRARY_CLPFD, &made), "whole(in(_0,..(7,9)))");
  MAKES(negsimp_type_constraint(copy, NEGSIMP_LIBRARY_CLPQ, &made), "bounds({_0 >= 7, _0 =< 9})");
  MAKES(negsimp_type_constraint(high, NEGSIMP_LIBRARY_CLPFD, &made), "none");

  negsimp_type_free(copy);
  negsimp_type_free(digits);
  negsimp_type_free(high);
}

static negsimp_goal *typed(const negsimp_context *context, const char *text, const char *description) {
  negsimp_term *term = parse(text);
  negsimp_type *type = new_type(context, description);
  negsimp_goal *goal;
  OK(negsimp_new_type_goal(context, term, type, NEGSIMP_MODE_POST, &goal));
  negsimp_term_free(term);
  negsimp_type_free(type);
  return goal;
}

static void a_type_reaches_the_variables_of_a_term(const negsimp_context *context) {
  ONLY(typed(context, "[X|Rest]", "list(atom)"), NULL, "type_set(_0,atom), type_set(_1,list(atom))");
  finish(typed(context, "[1|Rest]", "list(atom)"));
}

static void an_assumed_type_narrows_the_answer(const negsimp_context *context) {
  negsimp_type *truths = new_type(context, "boolean");
  negsimp_goal *goal = new_goal(context, "neg(X = true)", NEGSIMP_MODE_BRANCH);
  OK(negsimp_goal_assume(goal, 0, truths));
  negsimp_type_free(truths);
  ONLY(goal, NULL, "_0 = false");
}

static void a_malformed_type_names_its_culprit(const negsimp_context *context) {
  negsimp_term *unknown = parse("list(colour)"), *empty = parse("integer(0,inf)");
  negsimp_type *type = NULL;
  FAILS(INPUT, negsimp_type_new(context, unknown, &type));
  READS(negsimp_error_term(), "existence_error(type,colour)");
  FAILS(INPUT, negsimp_type_new(context, empty, &type));
  CHECK(strstr(negsimp_error_hint(), "pinf") && strstr(negsimp_error_message(), negsimp_error_hint()));
  CHECK(type == NULL && negsimp_error_line() == 0);
  negsimp_term_free(unknown);
  negsimp_term_free(empty);
}

int main(void) {
  negsimp_context *context = new_context("");
  a_declared_type_is_recursive(context);
  an_intersection_can_be_read_in_each_way(context);
  a_type_reaches_the_variables_of_a_term(context);
  an_assumed_type_narrows_the_answer(context);
  a_malformed_type_names_its_culprit(context);
  negsimp_context_free(context);
  return 0;
}
