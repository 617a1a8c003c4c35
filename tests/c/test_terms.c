/* Building terms from their parts, and taking them apart. */
#include "check.h"

static negsimp_term_view argument_view(const negsimp_term *term, size_t index) {
  const negsimp_term *argument;
  negsimp_term_view view;
  OK(negsimp_term_argument(term, index, &argument));
  OK(negsimp_term_inspect(argument, &view));
  return view;
}

static bool spells(negsimp_term_view view, const char *text, size_t length) {
  return view.length == length && memcmp(view.text, text, length) == 0;
}

static void each_kind_comes_back_as_it_was_built(negsimp_builder *builder) {
  negsimp_term *term, *copy;
  const negsimp_term *fraction;
  negsimp_term_view view;
  char *digits;

  OK(negsimp_build_atom(builder, TEXT("f")));
  OK(negsimp_build_variable(builder, 7));
  OK(negsimp_build_integer(builder, INT64_MIN));
  OK(negsimp_build_number(builder, TEXT("-2r6")));
  OK(negsimp_build_float(builder, 0.5));
  OK(negsimp_build_atom(builder, TEXT("a\0b")));
  OK(negsimp_build_string(builder, TEXT("s")));
  OK(negsimp_build_nil(builder));
  OK(negsimp_build_compound(builder, 7));
  OK(negsimp_builder_pop(builder, &term));
  READS(term, "f(_7,-9223372036854775808,-1r3,0.5,'a\\x0\\b',\"s\",[])");

  OK(negsimp_term_inspect(term, &view));
  CHECK(view.kind == NEGSIMP_TERM_COMPOUND && view.text_kind == NEGSIMP_TERM_ATOM);
  CHECK(view.arity == 7 && spells(view, TEXT("f")));
  view = argument_view(term, 0);
  CHECK(view.kind == NEGSIMP_TERM_VARIABLE && view.integer == 7 && view.text == NULL && view.arity == 0);
  view = argument_view(term, 1);
  CHECK(view.kind == NEGSIMP_TERM_INTEGER && view.integer == INT64_MIN);
  CHECK(argument_view(term, 2).kind == NEGSIMP_TERM_NUMBER);
  view = argument_view(term, 3);
  CHECK(view.kind == NEGSIMP_TERM_FLOAT && view.real == 0.5);
  view = argument_view(term, 4);
  CHECK(view.kind == NEGSIMP_TERM_ATOM && spells(view, TEXT("a\0b")));
  view = argument_view(term, 5);
  CHECK(view.kind == NEGSIMP_TERM_STRING && spells(view, TEXT("s")));
  view = argument_view(term, 6);
  CHECK(view.kind == NEGSIMP_TERM_OTHER && spells(view, TEXT("[]")));

  OK(negsimp_term_argument(term, 2, &fraction));
  OK(negsimp_term_copy(fraction, &copy));
  negsimp_term_free(term);
  OK(negsimp_term_digits(copy, &digits));
  SAME(digits, "-1r3");
  negsimp_term_free(copy);
}

static void a_list_takes_its_tail_last(negsimp_builder *builder) {
  OK(negsimp_build_integer(builder, 1));
  OK(negsimp_build_number(builder, TEXT("18446744073709551616")));
  OK(negsimp_build_variable(builder, 0));
  OK(negsimp_build_list(builder, 2));
  MAKES(negsimp_builder_pop(builder, &made), "[1,18446744073709551616|_0]");
}

/* The negation that two foreign constants are equal. */
static negsimp_goal *differ(negsimp_builder *builder, uint64_t left, uint64_t right) {
  negsimp_context *context = new_context("");
  negsimp_term *equation, *locals = parse("[]");
  negsimp_term_view view;
  negsimp_goal *goal;
  char *text;

  OK(negsimp_build_atom(builder, TEXT("=")));
  OK(negsimp_build_foreign(builder, NEGSIMP_TERM_OTHER, left));
  OK(negsimp_build_foreign(builder, NEGSIMP_TERM_OTHER, right));
  OK(negsimp_build_compound(builder, 2));
  OK(negsimp_builder_pop(builder, &equation));
  view = argument_view(equation, 1);
  CHECK(view.kind == NEGSIMP_TERM_OTHER && view.key == right && view.text == NULL);
  FAILS(INPUT, negsimp_term_text(equation, NULL, &text));

  OK(negsimp_new_goal(context, equation, locals, NEGSIMP_MODE_BRANCH, &goal));
  negsimp_term_free(equation);
  negsimp_term_free(locals);
  negsimp_context_free(context);
  return goal;
}

static void foreign_constants_are_equal_by_key(negsimp_builder *builder) {
  ONLY(differ(builder, 1, UINT64_MAX), NULL, "true");
  finish(differ(builder, UINT64_MAX, UINT64_MAX));
}

static void shared_parts_stay_shared(negsimp_builder *builder) {
  negsimp_term *term = parse("leaf");
  char *text;
  for (int level = 0; level < 64; level++) {
    OK(negsimp_build_atom(builder, TEXT("pair")));
    OK(negsimp_build_term(builder, term));
    OK(negsimp_build_term(builder, term));
    OK(negsimp_build_compound(builder, 2));
    negsimp_term_free(term);
    OK(negsimp_builder_pop(builder, &term));
  }
  CHECK(argument_view(term, 0).identity != 0);
  CHECK(argument_view(term, 0).identity == argument_view(term, 1).identity);
  FAILS(RESOURCE, negsimp_term_text(term, NULL, &text));
  negsimp_term_free(term);
}

int main(void) {
  negsimp_builder *builder;
  CHECK(negsimp_abi_version() == NEGSIMP_ABI_VERSION);
  OK(negsimp_builder_new(&builder));
  each_kind_comes_back_as_it_was_built(builder);
  a_list_takes_its_tail_last(builder);
  foreign_constants_are_equal_by_key(builder);
  shared_parts_stay_shared(builder);
  /* Valgrind checks that this goes with the builder. */
  OK(negsimp_build_string(builder, TEXT("a string long enough to live on the heap")));
  negsimp_builder_free(builder);
  return 0;
}
