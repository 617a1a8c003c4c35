/* Prolog text in and out. */
#include "check.h"

#define AT(line, column) CHECK(negsimp_error_line() == line && negsimp_error_column() == column)

static void a_file_from_windows_is_read(void) {
  negsimp_context *context = new_context("\xef\xbb\xbf% menu\r\n/* hot */ drink(caf\xc3\xa9).\r\ndrink('Green tea').\r\n");
  negsimp_names *names;
  negsimp_goal *goal;
  OK(negsimp_names_new(&names));
  OK(negsimp_new_goal_from_text(context, TEXT("neg(drink(Cup)).\r\n"), names, NEGSIMP_MODE_BRANCH, &goal));
  negsimp_context_free(context);
  ONLY(goal, names, "neg_eq(Cup,'Green tea',[]), neg_eq(Cup,'caf\xc3\xa9',[])");
  negsimp_names_free(names);
}

static void texts_share_their_names(void) {
  negsimp_term *first, *second;
  negsimp_names *names;
  uint32_t number;
  OK(negsimp_names_new(&names));
  OK(negsimp_term_parse(TEXT("f(X, _, Y)"), names, &first));
  FAILS(INPUT, negsimp_term_parse(TEXT("g(Lost, "), names, &second));
  OK(negsimp_term_parse("g(Y, Z) is all that the length covers", 7, names, &second));
  READS(second, "g(_2,_3)");
  SAME(text_of(first, names), "f(X,_1,Y)");
  OK(negsimp_names_count(names, &number));
  CHECK(number == 4);
  OK(negsimp_names_variable(names, TEXT("Z"), &number));
  CHECK(number == 3);
  FAILS(ARGUMENT, negsimp_names_variable(names, TEXT("Lost"), &number));
  negsimp_term_free(first);
  negsimp_term_free(second);
  negsimp_names_free(names);
}

static void a_fault_has_a_place_and_no_effect(void) {
  negsimp_context *context = new_context("");
  FAILS(INPUT, negsimp_consult(context, TEXT("p(a).\r\np('\xc3\xa9' b).")));
  AT(2, 7);
  CHECK(strstr(negsimp_error_message(), "line 2, column 7: syntax error"));
  FAILS(INPUT, negsimp_consult(context, TEXT("p(a).\n\n  :- declare_type(t, [f(unknown)]).")));
  AT(3, 3);
  READS(negsimp_error_term(), "existence_error(type,unknown)");
  FAILS(ARGUMENT, negsimp_consult(context, TEXT("p(a).\np(caf\xe9).")));
  AT(2, 6);
  ONLY(new_goal(context, "neg(p(a))", NEGSIMP_MODE_BRANCH), NULL, "neg(p(a),[])");
  negsimp_context_free(context);
}

int main(void) {
  a_file_from_windows_is_read();
  texts_share_their_names();
  a_fault_has_a_place_and_no_effect();
  return 0;
}
