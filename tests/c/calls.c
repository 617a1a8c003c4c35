/*
 * Reads bytes as a sequence of calls on a small pool of objects. An empty slot is NULL, so the calls
 * come with missing arguments and in any order. The fuzzer and test_sequences.c both drive it.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <negsimp.h>

#define SLOTS 4
#define COUNT(array) (sizeof(array) / sizeof *(array))

void run_calls(const uint8_t *bytes, size_t size);

static const char *const program =
    ":- declare_type(tree(T), [leaf, node(tree(T),T,tree(T))]).\n"
    ":- declare_existence_property(eu(next(i(integer), o(integer)))).\n"
    "p(a). p(f(_)). q(X, Y) :- Y #= X + 1. m(X, [X|_]). m(X, [_|T]) :- m(X, T).\n"
    "even(0). even(s(s(N))) :- even(N). r(X) :- p(X), !.";

/* Each `@` stands for a further phrase of the same table, `$` for a value and `%` for a type. */
static const char *const goals[] = {
    "p($)", "$ = $", "q($,$)", "m($,$)", "even($)", "r($)", "next($,$)", "other($)", "sq($,$)",
    "add($,$,$)", "mul($,$,$)", "$ #= $", "$ #< $", "$ #\\= $", "$ in $..$", "{$ < $}", "{$ = $}",
    "$ is $", "$ < $", "dif($,$)", "$ \\= $", "$ == $", "type_set($,%)", "integer($)", "true",
    "all_different([$,$,$])", "between($,$,$)", "element($,[$,$],$)", "sum([$,$],#=<,$)",
    "(@, @)", "(@, @, @)", "(@ ; @)", "(@ -> @ ; @)", "\\+(@)", "neg(@)", "neg(@,[Z:(%)])",
    "Z^(@)", "call(@)", "findall($,@,$)", "maplist(p,$)", "#\\/(@, @)", "user:(@)",
    "neg_forall(@,@)", "neg_eq($,$,[W])", "phrase($,$)", "$"};
static const char *const values[] = {
    "X", "Y", "Z", "W", "X", "Y", "_", "0", "1", "-3", "7", "1r3", "2.5", "1.0Inf", "a", "[]",
    "\"s\"", "9223372036854775807", "-9223372036854775808", "f($)", "s($)", "[$|$]", "[$,$]",
    "($ + $)", "($ - $)", "($ * $)", "($ // $)", "($ mod $)", "($ / $)", "($ ^ $)", "abs($)",
    "max($,$)", "-($)"};
static const char *const types[] = {
    "any", "none", "integer", "real", "atom", "nonneg", "integer(0,3)", "real(open(0),pinf)",
    "integer($,$)", "real($,$)", "oneof([$,$])", "list(%)", "tree(%)", "term(f(%))", "and(%,%)",
    "or(%,%)", "not(%)", "X"};
static const char *const terms[] = {
    "neg(@,[Y,Z])", "neg(@,[Y:(%)])", "neg([X:(%)],@)", "@", "%", "$", "[$]", "[$,$]", "[$,$,$]",
    "(other($) :- @)", "(p($) :- @)", "eu(other(o(%)))", "es(next(i(%),o([(1,%),(2,%)])))",
    "exists(m(o(%),i(%)))", "complement(other(X:(%)), @)", "tree(X)", "[leaf,%]", "sq($,$)"};
static const char *const atoms[] = {"neg", ",", ";", "=", ":", "^", "#=", "p", "m", "[|]", "list",
                                    "integer", "", "\xff", "true", ":-", "{}", "user"};

struct pool {
  const uint8_t *bytes;
  size_t size, length;
  char text[8192];
  negsimp_context *context;
  negsimp_builder *builder;
  negsimp_names *names;
  negsimp_term *term[SLOTS];
  negsimp_type *type[SLOTS];
  negsimp_goal *goal[SLOTS];
  negsimp_answer *answer[SLOTS];
  negsimp_residual *residual[SLOTS];
  negsimp_definition *definition[SLOTS];
};

static unsigned pick(struct pool *p, size_t choices) {
  if (p->size == 0) return 0;
  p->size--;
  return (unsigned)(*p->bytes++ % choices);
}

static bool ok(negsimp_status status) {
  if (status < NEGSIMP_OK || status >= NEGSIMP_ERROR_INTERNAL || (status && !*negsimp_error_message())) {
    fprintf(stderr, "status %d: %s\n", (int)status, negsimp_error_message());
    abort();
  }
  return status == NEGSIMP_OK;
}

/* Past a depth, only the first phrase of a table is taken, so that the text ends. */
static void expand(struct pool *p, const char *phrase, int depth) {
  for (; *phrase && p->length < sizeof p->text; phrase++) {
    if (*phrase == '@') expand(p, goals[depth < 4 ? pick(p, COUNT(goals)) : 0], depth + 1);
    else if (*phrase == '$') expand(p, values[depth < 6 ? pick(p, COUNT(values)) : 0], depth + 1);
    else if (*phrase == '%') expand(p, types[depth < 5 ? pick(p, COUNT(types)) : 0], depth + 1);
    else p->text[p->length++] = *phrase;
  }
}

static void compose(struct pool *p, const char *phrase) {
  p->length = 0;
  expand(p, phrase, 0);
  if (getenv("NEGSIMP_SHOW_TEXTS")) fprintf(stderr, "%.*s\n", (int)p->length, p->text);
}

#define ANY(kind) p->kind[pick(p, SLOTS)]

/* Runs a call that writes `made`, and puts the result in a slot. */
#define KEEP(kind, call)                        \
  do {                                          \
    negsimp_##kind *made = NULL;                \
    if (ok(call)) {                             \
      unsigned slot = pick(p, SLOTS);           \
      negsimp_##kind##_free(p->kind[slot]);     \
      p->kind[slot] = made;                     \
    } else if (made) {                          \
      abort();                                  \
    }                                           \
  } while (0)

#define DROP(kind, slot) (negsimp_##kind##_free(p->kind[slot]), p->kind[slot] = NULL)

static void build(struct pool *p) {
  negsimp_builder *b = pick(p, 16) == 1 ? NULL : p->builder;
  const char *atom = atoms[pick(p, COUNT(atoms))];
  unsigned n = pick(p, 8);
  switch (pick(p, 12)) {
  case 0: ok(negsimp_build_atom(b, atom, strlen(atom))); break;
  case 1: ok(negsimp_build_variable(b, n == 7 ? UINT32_MAX : n)); break;
  case 2: ok(negsimp_build_integer(b, n == 7 ? INT64_MIN : (int64_t)n - 2)); break;
  case 3: compose(p, "$"), ok(negsimp_build_number(b, p->text, p->length)); break;
  case 4: ok(negsimp_build_float(b, n / 4.0)); break;
  case 5: ok(negsimp_build_string(b, atom, strlen(atom))); break;
  case 6: ok(negsimp_build_nil(b)); break;
  case 7: ok(negsimp_build_foreign(b, n, pick(p, 3))); break;
  case 8: ok(negsimp_build_term(b, ANY(term))); break;
  case 9: ok(negsimp_build_compound(b, n == 7 ? SIZE_MAX : n % 4)); break;
  case 10: ok(negsimp_build_list(b, n == 7 ? SIZE_MAX : n % 4)); break;
  default: KEEP(term, negsimp_builder_pop(b, &made));
  }
}

static void use_term(struct pool *p, const negsimp_term *term) {
  const negsimp_term *part, *other = ANY(term);
  negsimp_term_view view;
  negsimp_definition *definition = ANY(definition);
  char *text = NULL;
  unsigned n = pick(p, 8);
  switch (pick(p, 16)) {
  case 0: ok(negsimp_term_inspect(term, &view)), ok(negsimp_term_digits(term, &text)); break;
  case 1: ok(negsimp_term_text(term, n ? p->names : NULL, &text)); break;
  case 2: if (ok(negsimp_term_argument(term, n % 3, &part))) KEEP(term, negsimp_term_copy(part, &made)); break;
  case 3: ok(negsimp_declare_type(p->context, term, other)); break;
  case 4: ok(negsimp_declare_property(p->context, term)); break;
  case 5: ok(negsimp_add_clause(p->context, term)); break;
  case 6: ok(negsimp_set_library_module(p->context, n, term)); break;
  case 7: KEEP(term, negsimp_property_trials(p->context, term, (uint16_t)n, &made)); break;
  case 8: ok(negsimp_definition_set_module(definition, term, n)); break;
  case 9: ok(negsimp_definition_add_clause(definition, term)); break;
  case 10: ok(negsimp_definition_add_property(definition, p->context, term, n & 1)); break;
  case 11: KEEP(type, negsimp_type_new(p->context, term, &made)); break;
  case 12: KEEP(goal, negsimp_new_goal(p->context, term, other, n, &made)); break;
  case 13: KEEP(goal, negsimp_new_goal_from_term(p->context, term, n, &made)); break;
  case 14: KEEP(goal, negsimp_new_arithmetic_goal(p->context, term, n, &made)); break;
  default: KEEP(goal, negsimp_new_type_goal(p->context, term, ANY(type), n, &made));
  }
  negsimp_text_free(text);
}

static void use_type(struct pool *p, const negsimp_type *type) {
  bool truth;
  switch (pick(p, 8)) {
  case 0: KEEP(type, negsimp_type_and(type, ANY(type), &made)); break;
  case 1: ok(negsimp_type_is_subtype(type, ANY(type), &truth)); break;
  case 2: ok(negsimp_type_contains(type, ANY(term), &truth)); break;
  case 3: KEEP(term, negsimp_type_term(type, &made)); break;
  case 4: KEEP(term, negsimp_type_goals(type, &made)); break;
  case 5: KEEP(term, negsimp_type_constraint(type, pick(p, 8), &made)); break;
  case 6: KEEP(term, negsimp_type_values(type, pick(p, 200), &made)); break;
  default: KEEP(type, negsimp_type_copy(type, &made));
  }
}

static void use_residual(struct pool *p, const negsimp_residual *residual) {
  negsimp_residual_view view = {0, false, false, false};
  negsimp_term *list = NULL;
  unsigned mode = pick(p, 7);
  ok(negsimp_residual_inspect(residual, &view));
  switch (pick(p, 4)) {
  case 0: KEEP(term, negsimp_residual_goals(residual, &made)); break;
  case 1: KEEP(term, negsimp_residual_negation(residual, &made)); break;
  case 2: KEEP(goal, negsimp_resume(p->context, residual, ANY(term), mode, &made)); break;
  default:
    compose(p, view.arity == 0 ? "[]" : view.arity == 1 ? "[$]" : view.arity == 2 ? "[$,$]" : "[$,$,$]");
    ok(negsimp_term_parse(p->text, p->length, NULL, &list));
    KEEP(goal, negsimp_resume(p->context, residual, list, mode, &made));
    negsimp_term_free(list);
  }
}

static void use_answer(struct pool *p, const negsimp_answer *answer) {
  negsimp_answer_view whole;
  negsimp_constraint_view part;
  char *text = NULL;
  size_t index;
  ok(negsimp_answer_text(answer, p->names, &text));
  negsimp_text_free(text);
  if (ok(negsimp_answer_inspect(answer, &whole))) KEEP(residual, negsimp_residual_copy(whole.origin, &made));
  for (index = 0; ok(negsimp_answer_constraint(answer, index, &part)); index++) {
    KEEP(residual, negsimp_residual_copy(part.residual, &made));
    KEEP(type, negsimp_type_copy(part.of, &made));
  }
  KEEP(term, negsimp_answer_term(answer, &made));
}

static void run(struct pool *p, negsimp_goal *goal, int steps) {
  negsimp_progress progress;
  while (steps-- > 0 && ok(negsimp_step(goal, &progress)) && progress != NEGSIMP_STEP_DONE) {
    negsimp_answer *answer = NULL;
    if (progress == NEGSIMP_STEP_NEED_DEFINITION) ok(negsimp_supply_definition(goal, ANY(definition)));
    if (progress == NEGSIMP_STEP_NEED_VALUE) ok(negsimp_supply_value(goal, ANY(term)));
    if (ok(negsimp_take_answer(goal, &answer))) use_answer(p, answer);
    negsimp_answer_free(answer);
  }
}

static void use_goal(struct pool *p, negsimp_goal *goal) {
  const negsimp_term *request;
  negsimp_progress progress;
  unsigned n = pick(p, 8);
  switch (pick(p, 12)) {
  case 0: ok(negsimp_step(goal, n ? &progress : NULL)); break;
  case 1: ok(negsimp_goal_assume(goal, n == 7 ? UINT32_MAX : n, ANY(type))); break;
  case 2: ok(negsimp_goal_reserve_variables(goal, n == 7 ? UINT32_MAX : n)); break;
  case 3: ok(negsimp_goal_record_trace(goal)); break;
  case 4: if (ok(negsimp_goal_request(goal, &request))) KEEP(term, negsimp_term_copy(request, &made)); break;
  case 5: ok(negsimp_supply_definition(goal, ANY(definition))); break;
  case 6: ok(negsimp_supply_value(goal, ANY(term))); break;
  case 7: KEEP(answer, negsimp_take_answer(goal, &made)); break;
  case 8: KEEP(term, negsimp_goal_trace(goal, &made)); break;
  default: run(p, goal, 12);
  }
}

static void drop(struct pool *p, unsigned slot) {
  DROP(term, slot), DROP(type, slot), DROP(goal, slot);
  DROP(answer, slot), DROP(residual, slot), DROP(definition, slot);
}

static void call(struct pool *p) {
  unsigned n = pick(p, 8);
  negsimp_goal *goal = NULL;
  switch (pick(p, 16)) {
  case 0: build(p); break;
  case 1: case 2:
    compose(p, terms[pick(p, COUNT(terms))]);
    KEEP(term, negsimp_term_parse(p->text, p->length, n ? p->names : NULL, &made));
    break;
  case 3:
    compose(p, terms[pick(p, 3)]);
    KEEP(goal, negsimp_new_goal_from_text(p->context, p->text, p->length, p->names, n, &made));
    break;
  case 4:
    compose(p, terms[pick(p, 3)]);
    ok(negsimp_new_goal_from_text(p->context, p->text, p->length, NULL, n, &goal));
    run(p, goal, 12);
    negsimp_goal_free(goal);
    break;
  case 5:
    compose(p, n < 4 ? "other($) :- @." : ":- declare_existence_property(eu(q(i(%),o(%)))).");
    ok(negsimp_consult(p->context, p->text, p->length));
    break;
  case 6: case 7: use_term(p, n ? ANY(term) : negsimp_error_term()); break;
  case 8: use_type(p, ANY(type)); break;
  case 9: use_residual(p, ANY(residual)); break;
  case 10: use_answer(p, ANY(answer)); break;
  case 11: case 12: use_goal(p, ANY(goal)); break;
  case 13: KEEP(definition, negsimp_definition_new(n % 5, &made)); break;
  case 14: KEEP(definition, negsimp_definition_of_library(n, &made)); break;
  default:
    if (n < SLOTS) drop(p, n);
    if (n == 7) negsimp_context_free(p->context), ok(negsimp_context_new(&p->context));
  }
}

void run_calls(const uint8_t *bytes, size_t size) {
  struct pool pool = {0}, *p = &pool;
  unsigned slot;
  p->bytes = bytes;
  p->size = size;
  if (!ok(negsimp_context_new(&p->context)) || !ok(negsimp_builder_new(&p->builder)) ||
      !ok(negsimp_names_new(&p->names)) || !ok(negsimp_consult(p->context, program, strlen(program))))
    abort();
  while (p->size > 0) call(p);
  negsimp_context_free(p->context);
  for (slot = 0; slot < SLOTS; slot++) drop(p, slot);
  negsimp_builder_free(p->builder);
  negsimp_names_free(p->names);
}
