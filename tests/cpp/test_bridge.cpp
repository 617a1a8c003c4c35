// Ownership, iteration and exceptions in negsimp.hpp.
#include <cstdlib>
#include <iostream>
#include <thread>
#include <type_traits>
#include <vector>

#include <negsimp.hpp>

using negsimp::Answer, negsimp::Context, negsimp::Error, negsimp::Goal, negsimp::Mode;

static_assert(!std::is_copy_constructible_v<Goal> && std::is_nothrow_move_constructible_v<Goal>);

#define CHECK(condition) check(condition, #condition, __LINE__)

namespace {

void check(bool holds, const char *what, int line) {
  if (holds) return;
  std::cerr << __FILE__ << ':' << line << ": failed: " << what << '\n';
  std::exit(1);
}

template <typename Call> Error thrown_by(Call call) {
  try {
    call();
  } catch (const Error &error) {
    return error;
  }
  throw std::logic_error("nothing was thrown");
}

// A service has no port, or a high one: two answers.
Goal unprivileged(Mode mode) {
  Context context;
  context.consult(":- declare_existence_property(es(port(i(atom), o(nonneg)))).");
  return context.goal("neg((port(Service:atom, P), P < 1024), [P])", mode);
}

void answers_outlive_their_goal_and_context() {
  std::vector<Answer> answers;
  for (Answer &answer : unprivileged(Mode::branch)) answers.push_back(std::move(answer));
  CHECK(answers.size() == 2);
  CHECK(answers[0].text().find("neg(port(Service,") != std::string::npos);
  CHECK(answers[1].text().find("integer(1024,pinf)") != std::string::npos);
}

void a_goal_goes_on_where_it_stopped() {
  Goal goal = unprivileged(Mode::branch);
  CHECK(goal.next().has_value());
  std::thread([moved = std::move(goal)]() mutable {
    CHECK(std::distance(moved.begin(), moved.end()) == 1);
    CHECK(!moved.next());
  }).join();

  goal = unprivileged(Mode::post);
  CHECK(std::distance(goal.begin(), goal.end()) == 1);
  goal = Context().goal("neg(X = X)");
  CHECK(goal.begin() == goal.end());
}

void faults_are_thrown() {
  Context context;
  Error error = thrown_by([&] { context.consult("p(a).\np(b c)."); });
  CHECK(error.status() == NEGSIMP_ERROR_INPUT && error.line() == 2 && error.column() == 5);
  CHECK(thrown_by([&] { context.consult("p(\xff)."); }).status() == NEGSIMP_ERROR_ARGUMENT);
  CHECK(thrown_by([&] { context.goal({}); }).status() == NEGSIMP_ERROR_INPUT);
  CHECK(thrown_by([&] { context.goal("neg(p)", Mode{99}); }).status() == NEGSIMP_ERROR_ARGUMENT);
  CHECK(std::string_view(error.what()).find("line 2, column 5: syntax error") == 0);

  Goal goal = context.goal("neg(3)");
  CHECK(std::string_view(thrown_by([&] { goal.begin(); }).what()) == "type_error(callable,3)");
  CHECK(!goal.next());
  CHECK(context.goal("neg(p(a))").next()->text() == "neg(p(a),[])");
}

void the_c_functions_take_its_objects() {
  Context context;
  negsimp_term *fact;
  CHECK(negsimp_term_parse("p(a)", 4, nullptr, &fact) == NEGSIMP_OK);
  CHECK(negsimp_add_clause(context.get(), fact) == NEGSIMP_OK);
  negsimp_term_free(fact);

  Answer answer = *context.goal("neg(neg(p(X)))").next();
  negsimp_constraint_view part;
  CHECK(answer.text() == "X = a");
  CHECK(negsimp_answer_constraint(answer.get(), 0, &part) == NEGSIMP_OK && part.kind == NEGSIMP_CONSTRAINT_BIND);
}

void a_ground_negation_is_decided() {
  Context context;
  context.consult("near(a, b). near(X, Y) :- near(Y, X).");
  CHECK(context.decision("neg(near(a, c))").holds());
  CHECK(!context.decision("neg(near(b, a))").holds());
  CHECK(thrown_by([&] { context.decision("neg(near(a, X))"); }).status() == NEGSIMP_ERROR_INPUT);
  CHECK(std::string(thrown_by([&] { context.decision("neg(far)").step(); }).what()).find("far/0") != std::string::npos);
}

} // namespace

int main() {
  a_ground_negation_is_decided();
  answers_outlive_their_goal_and_context();
  a_goal_goes_on_where_it_stopped();
  faults_are_thrown();
  the_c_functions_take_its_objects();
}
