/*
 * What version 1 of the ABI promises. Add to this file with each release, and change nothing in it:
 * a program that was compiled against any line of it must keep running.
 */
#include "check.h"

/* Compiles only if the function has this type, and links only if it is exported. */
#define FUNCTION(result, name, parameters) result(*const released_##name) parameters = name
/* The pointers have the same type only if the fields do. */
#define FIELD(view, name) CHECK(offsetof(negsimp_##view, name) == offsetof(struct view, name) && \
                                sizeof(&((negsimp_##view *)0)->name == &((struct view *)0)->name))

FUNCTION(uint32_t, negsimp_abi_version, (void));
FUNCTION(const char *, negsimp_error_message, (void));
FUNCTION(const char *, negsimp_error_hint, (void));
FUNCTION(const negsimp_term *, negsimp_error_term, (void));
FUNCTION(size_t, negsimp_error_line, (void));
FUNCTION(size_t, negsimp_error_column, (void));
FUNCTION(int32_t, negsimp_context_new, (negsimp_context **));
FUNCTION(void, negsimp_context_free, (negsimp_context *));
FUNCTION(int32_t, negsimp_declare_type, (const negsimp_context *, const negsimp_term *, const negsimp_term *));
FUNCTION(int32_t, negsimp_declare_property, (const negsimp_context *, const negsimp_term *));
FUNCTION(int32_t, negsimp_add_clause, (const negsimp_context *, const negsimp_term *));
FUNCTION(int32_t, negsimp_set_library_module, (const negsimp_context *, uint32_t, const negsimp_term *));
FUNCTION(int32_t, negsimp_property_trials, (const negsimp_context *, const negsimp_term *, uint16_t,
         negsimp_term **));
FUNCTION(int32_t, negsimp_definition_new, (uint32_t, negsimp_definition **));
FUNCTION(int32_t, negsimp_definition_of_library, (uint32_t, negsimp_definition **));
FUNCTION(int32_t, negsimp_definition_set_module, (negsimp_definition *, const negsimp_term *, uint64_t));
FUNCTION(int32_t, negsimp_definition_add_clause, (negsimp_definition *, const negsimp_term *));
FUNCTION(int32_t, negsimp_definition_add_property, (negsimp_definition *, const negsimp_context *,
         const negsimp_term *, bool));
FUNCTION(void, negsimp_definition_free, (negsimp_definition *));
FUNCTION(int32_t, negsimp_new_goal, (const negsimp_context *, const negsimp_term *, const negsimp_term *, uint32_t,
         negsimp_goal **));
FUNCTION(int32_t, negsimp_new_goal_from_term, (const negsimp_context *, const negsimp_term *, uint32_t,
         negsimp_goal **));
FUNCTION(int32_t, negsimp_new_type_goal, (const negsimp_context *, const negsimp_term *, const negsimp_type *,
         uint32_t, negsimp_goal **));
FUNCTION(int32_t, negsimp_new_arithmetic_goal, (const negsimp_context *, const negsimp_term *, uint32_t,
         negsimp_goal **));
FUNCTION(int32_t, negsimp_resume, (const negsimp_context *, const negsimp_residual *, const negsimp_term *, uint32_t,
         negsimp_goal **));
FUNCTION(int32_t, negsimp_goal_assume, (negsimp_goal *, uint32_t, const negsimp_type *));
FUNCTION(int32_t, negsimp_goal_reserve_variables, (negsimp_goal *, uint32_t));
FUNCTION(int32_t, negsimp_goal_record_trace, (negsimp_goal *));
FUNCTION(int32_t, negsimp_step, (negsimp_goal *, uint32_t *));
FUNCTION(int32_t, negsimp_goal_request, (const negsimp_goal *, const negsimp_term **));
FUNCTION(int32_t, negsimp_supply_definition, (negsimp_goal *, const negsimp_definition *));
FUNCTION(int32_t, negsimp_supply_value, (negsimp_goal *, const negsimp_term *));
FUNCTION(int32_t, negsimp_take_answer, (negsimp_goal *, negsimp_answer **));
FUNCTION(int32_t, negsimp_goal_trace, (const negsimp_goal *, negsimp_term **));
FUNCTION(void, negsimp_goal_free, (negsimp_goal *));
FUNCTION(int32_t, negsimp_consult, (const negsimp_context *, const char *, size_t));
FUNCTION(int32_t, negsimp_new_goal_from_text, (const negsimp_context *, const char *, size_t, negsimp_names *,
         uint32_t, negsimp_goal **));
FUNCTION(int32_t, negsimp_term_parse, (const char *, size_t, negsimp_names *, negsimp_term **));
FUNCTION(int32_t, negsimp_term_text, (const negsimp_term *, const negsimp_names *, char **));
FUNCTION(int32_t, negsimp_answer_text, (const negsimp_answer *, const negsimp_names *, char **));
FUNCTION(void, negsimp_text_free, (char *));
FUNCTION(int32_t, negsimp_names_new, (negsimp_names **));
FUNCTION(int32_t, negsimp_names_count, (const negsimp_names *, uint32_t *));
FUNCTION(int32_t, negsimp_names_variable, (const negsimp_names *, const char *, size_t, uint32_t *));
FUNCTION(void, negsimp_names_free, (negsimp_names *));
FUNCTION(int32_t, negsimp_answer_inspect, (const negsimp_answer *, negsimp_answer_view *));
FUNCTION(int32_t, negsimp_answer_constraint, (const negsimp_answer *, size_t, negsimp_constraint_view *));
FUNCTION(int32_t, negsimp_answer_term, (const negsimp_answer *, negsimp_term **));
FUNCTION(void, negsimp_answer_free, (negsimp_answer *));
FUNCTION(int32_t, negsimp_residual_inspect, (const negsimp_residual *, negsimp_residual_view *));
FUNCTION(int32_t, negsimp_residual_size, (const negsimp_residual *, size_t *));
FUNCTION(int32_t, negsimp_residual_goals, (const negsimp_residual *, negsimp_term **));
FUNCTION(int32_t, negsimp_residual_negation, (const negsimp_residual *, negsimp_term **));
FUNCTION(int32_t, negsimp_residual_copy, (const negsimp_residual *, negsimp_residual **));
FUNCTION(void, negsimp_residual_free, (negsimp_residual *));
FUNCTION(int32_t, negsimp_term_inspect, (const negsimp_term *, negsimp_term_view *));
FUNCTION(int32_t, negsimp_term_argument, (const negsimp_term *, size_t, const negsimp_term **));
FUNCTION(int32_t, negsimp_term_digits, (const negsimp_term *, char **));
FUNCTION(int32_t, negsimp_term_copy, (const negsimp_term *, negsimp_term **));
FUNCTION(void, negsimp_term_free, (negsimp_term *));
FUNCTION(int32_t, negsimp_builder_new, (negsimp_builder **));
FUNCTION(void, negsimp_builder_free, (negsimp_builder *));
FUNCTION(int32_t, negsimp_build_variable, (negsimp_builder *, uint32_t));
FUNCTION(int32_t, negsimp_build_integer, (negsimp_builder *, int64_t));
FUNCTION(int32_t, negsimp_build_number, (negsimp_builder *, const char *, size_t));
FUNCTION(int32_t, negsimp_build_float, (negsimp_builder *, double));
FUNCTION(int32_t, negsimp_build_atom, (negsimp_builder *, const char *, size_t));
FUNCTION(int32_t, negsimp_build_string, (negsimp_builder *, const char *, size_t));
FUNCTION(int32_t, negsimp_build_nil, (negsimp_builder *));
FUNCTION(int32_t, negsimp_build_foreign, (negsimp_builder *, uint32_t, uint64_t));
FUNCTION(int32_t, negsimp_build_term, (negsimp_builder *, const negsimp_term *));
FUNCTION(int32_t, negsimp_build_compound, (negsimp_builder *, size_t));
FUNCTION(int32_t, negsimp_build_list, (negsimp_builder *, size_t));
FUNCTION(int32_t, negsimp_builder_pop, (negsimp_builder *, negsimp_term **));
FUNCTION(int32_t, negsimp_type_new, (const negsimp_context *, const negsimp_term *, negsimp_type **));
FUNCTION(int32_t, negsimp_type_copy, (const negsimp_type *, negsimp_type **));
FUNCTION(void, negsimp_type_free, (negsimp_type *));
FUNCTION(int32_t, negsimp_type_and, (const negsimp_type *, const negsimp_type *, negsimp_type **));
FUNCTION(int32_t, negsimp_type_is_subtype, (const negsimp_type *, const negsimp_type *, bool *));
FUNCTION(int32_t, negsimp_type_contains, (const negsimp_type *, const negsimp_term *, bool *));
FUNCTION(int32_t, negsimp_type_term, (const negsimp_type *, negsimp_term **));
FUNCTION(int32_t, negsimp_type_goals, (const negsimp_type *, negsimp_term **));
FUNCTION(int32_t, negsimp_type_constraint, (const negsimp_type *, uint32_t, negsimp_term **));
FUNCTION(int32_t, negsimp_type_values, (const negsimp_type *, uint32_t, negsimp_term **));

struct answer_view {
  size_t size;
  const negsimp_residual *origin;
  const negsimp_term *origin_variables;
  const negsimp_term *roots;
  bool last;
};

struct constraint_view {
  uint32_t kind;
  uint32_t solver;
  const negsimp_term *term;
  const negsimp_type *of;
  const negsimp_residual *residual;
  bool presumed;
};

struct residual_view {
  size_t arity;
  bool waits_for_ground;
  bool can_label;
  bool is_disequality;
};

struct term_view {
  uint32_t kind;
  uint32_t text_kind;
  int64_t integer;
  double real;
  const char *text;
  size_t length;
  uint64_t key;
  size_t arity;
  size_t identity;
};

static void layouts_stay(void) {
  CHECK(sizeof(negsimp_answer_view) == sizeof(struct answer_view));
  FIELD(answer_view, size);
  FIELD(answer_view, origin);
  FIELD(answer_view, origin_variables);
  FIELD(answer_view, roots);
  FIELD(answer_view, last);
  CHECK(sizeof(negsimp_constraint_view) == sizeof(struct constraint_view));
  FIELD(constraint_view, kind);
  FIELD(constraint_view, solver);
  FIELD(constraint_view, term);
  FIELD(constraint_view, of);
  FIELD(constraint_view, residual);
  FIELD(constraint_view, presumed);
  CHECK(sizeof(negsimp_residual_view) == sizeof(struct residual_view));
  FIELD(residual_view, arity);
  FIELD(residual_view, waits_for_ground);
  FIELD(residual_view, can_label);
  FIELD(residual_view, is_disequality);
  CHECK(sizeof(negsimp_term_view) == sizeof(struct term_view));
  FIELD(term_view, kind);
  FIELD(term_view, text_kind);
  FIELD(term_view, integer);
  FIELD(term_view, real);
  FIELD(term_view, text);
  FIELD(term_view, length);
  FIELD(term_view, key);
  FIELD(term_view, arity);
  FIELD(term_view, identity);
}

static void constants_stay(void) {
  CHECK(NEGSIMP_ABI_VERSION >= 1);
  CHECK(NEGSIMP_OK == 0);
  CHECK(NEGSIMP_ERROR_INPUT == 1);
  CHECK(NEGSIMP_ERROR_RESOURCE == 2);
  CHECK(NEGSIMP_ERROR_ARGUMENT == 3);
  CHECK(NEGSIMP_ERROR_ORDER == 4);
  CHECK(NEGSIMP_ERROR_INTERNAL == 5);
  CHECK(NEGSIMP_LIBRARY_NONE == 0);
  CHECK(NEGSIMP_LIBRARY_CLPFD == 1);
  CHECK(NEGSIMP_LIBRARY_CLPQ == 2);
  CHECK(NEGSIMP_LIBRARY_CLPR == 3);
  CHECK(NEGSIMP_LIBRARY_ARITH == 4);
  CHECK(NEGSIMP_LIBRARY_NEGATION == 5);
  CHECK(NEGSIMP_LIBRARY_STANDARD == 6);
  CHECK(NEGSIMP_VISIBLE_CLAUSES == 0);
  CHECK(NEGSIMP_VISIBLE_TABLE == 1);
  CHECK(NEGSIMP_VISIBLE_OPAQUE == 2);
  CHECK(NEGSIMP_VISIBLE_IMPURE == 3);
  CHECK(NEGSIMP_MODE_BRANCH == 0);
  CHECK(NEGSIMP_MODE_POST == 1);
  CHECK(NEGSIMP_MODE_LABEL == 2);
  CHECK(NEGSIMP_MODE_SIMPLIFY == 3);
  CHECK(NEGSIMP_MODE_DECIDE == 4);
  CHECK(NEGSIMP_MODE_INSPECT == 5);
  CHECK(NEGSIMP_STEP_DONE == 0);
  CHECK(NEGSIMP_STEP_ANSWER == 1);
  CHECK(NEGSIMP_STEP_WORKING == 2);
  CHECK(NEGSIMP_STEP_NEED_DEFINITION == 3);
  CHECK(NEGSIMP_STEP_NEED_VALUE == 4);
  CHECK(NEGSIMP_CONSTRAINT_BIND == 0);
  CHECK(NEGSIMP_CONSTRAINT_TYPE == 1);
  CHECK(NEGSIMP_CONSTRAINT_GOAL == 2);
  CHECK(NEGSIMP_CONSTRAINT_DELAY == 3);
  CHECK(NEGSIMP_CONSTRAINT_CALL == 4);
  CHECK(NEGSIMP_TERM_VARIABLE == 0);
  CHECK(NEGSIMP_TERM_INTEGER == 1);
  CHECK(NEGSIMP_TERM_NUMBER == 2);
  CHECK(NEGSIMP_TERM_FLOAT == 3);
  CHECK(NEGSIMP_TERM_ATOM == 4);
  CHECK(NEGSIMP_TERM_STRING == 5);
  CHECK(NEGSIMP_TERM_OTHER == 6);
  CHECK(NEGSIMP_TERM_COMPOUND == 7);
}

int main(void) {
  layouts_stay();
  constants_stay();
  return 0;
}
