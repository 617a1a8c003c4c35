// negsimp: sound constructive negation for C++17 hosts.  SPDX-License-Identifier: MIT OR Apache-2.0
//
// Compile and link with the flags of `pkg-config --cflags --libs negsimp-cxx` for the static library,
// or of `negsimp-cxx-shared` for the shared one. Neither has a stable ABI, and both hold the
// functions of negsimp.h too: do not also link -lnegsimp.
//
// Each object owns what it holds, and may outlive the one that made it. It can be moved, also to
// another thread, but not copied; after a move it may only be assigned or destroyed. Calls of const
// members may run at once. A failure throws negsimp::Error.

#ifndef NEGSIMP_HPP
#define NEGSIMP_HPP

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "negsimp.h"
#include "negsimp/cxx.h"

#include "negsimp/bridge.h"

namespace negsimp {

/// Why a call failed.
class Error : public std::runtime_error {
public:
  /// Takes the details from this thread's latest failed call, so it suits the C functions too.
  explicit Error(negsimp_status status)
      : std::runtime_error(negsimp_error_message()), status_(status), line_(negsimp_error_line()),
        column_(negsimp_error_column()) {}

  /// One of the NEGSIMP_ERROR_ codes.
  negsimp_status status() const noexcept { return status_; }
  /// The place in the Prolog text, from 1. Both are zero if the failure lies in no text.
  std::size_t line() const noexcept { return line_; }
  std::size_t column() const noexcept { return column_; }

private:
  negsimp_status status_;
  std::size_t line_, column_;
};

namespace bridge {

template <typename Call> auto checked(Call call) {
  try {
    return call();
  } catch (const rust::Error &status) {
    throw Error(std::stoi(status.what()));
  }
}

inline rust::Slice<const std::uint8_t> bytes(std::string_view text) {
  if (text.empty()) return {};
  return {reinterpret_cast<const std::uint8_t *>(text.data()), text.size()};
}

} // namespace bridge

/// What to make of a negation. negsimp.h describes each mode.
enum class Mode : negsimp_mode {
  branch = NEGSIMP_MODE_BRANCH,
  post = NEGSIMP_MODE_POST,
  simplify = NEGSIMP_MODE_SIMPLIFY,
  decide = NEGSIMP_MODE_DECIDE,
};

/// A conjunction of constraints.
class Answer {
public:
  /// One goal that SWI-Prolog reads back, with the variable names of the negation.
  std::string text() const {
    return std::string(bridge::checked([&] { return answer_->text(); }));
  }

  /// Borrows the answer for the C functions, such as negsimp_answer_constraint.
  const negsimp_answer *get() const noexcept { return &answer_->handle(); }

private:
  friend class Goal;
  explicit Answer(rust::Box<bridge::Answer> answer) : answer_(std::move(answer)) {}
  rust::Box<bridge::Answer> answer_;
};

/// One negation: a range of its answers, which are found one at a time and can be read once.
/// A predicate that its context does not have stays negated in the answers.
class Goal {
public:
  /// The next answer, or none after the last one or after an error.
  std::optional<Answer> next() {
    if (!bridge::checked([&] { return goal_->advance(); })) return std::nullopt;
    return Answer(bridge::checked([&] { return goal_->take(); }));
  }

  /// Moving or destroying the goal ends the use of its iterators.
  class iterator {
  public:
    using iterator_category = std::input_iterator_tag;
    using value_type = Answer;
    using difference_type = std::ptrdiff_t;
    using pointer = Answer *;
    using reference = Answer &;

    iterator() = default;
    reference operator*() const { return *goal_->current_; }
    pointer operator->() const { return &**this; }
    iterator &operator++() {
      goal_->current_ = goal_->next();
      if (!goal_->current_) goal_ = nullptr;
      return *this;
    }
    void operator++(int) { ++*this; }
    bool operator==(const iterator &other) const { return goal_ == other.goal_; }
    bool operator!=(const iterator &other) const { return goal_ != other.goal_; }

  private:
    friend class Goal;
    explicit iterator(Goal *goal) : goal_(goal) {}
    Goal *goal_ = nullptr;
  };

  /// Starts at the first answer that has not been read.
  iterator begin() { return ++iterator(this); }
  iterator end() { return {}; }

private:
  friend class Context;
  explicit Goal(rust::Box<bridge::Goal> goal) : goal_(std::move(goal)) {}
  rust::Box<bridge::Goal> goal_;
  std::optional<Answer> current_;
};

/// A negation with no globals, which is decided by running the clauses of its context.
class Decision {
public:
  /// Does a bounded amount of work, and says whether the negation holds once that is known.
  std::optional<bool> step() {
    negsimp_verdict verdict;
    if (auto status = negsimp_decision_step(decision_.get(), &verdict)) throw Error(status);
    if (verdict == NEGSIMP_VERDICT_WORKING) return std::nullopt;
    return verdict == NEGSIMP_VERDICT_TRUE;
  }

  /// Steps until it is known, which is never if the program runs for ever.
  bool holds() {
    for (;;)
      if (auto verdict = step()) return *verdict;
  }

private:
  friend class Context;
  explicit Decision(negsimp_decision *decision) : decision_(decision, negsimp_decision_free) {}
  std::unique_ptr<negsimp_decision, decltype(&negsimp_decision_free)> decision_;
};

/// Declared types, properties and clauses. A goal sees those in force when it is made.
class Context {
public:
  Context() : context_(bridge::checked([] { return bridge::new_context(); })) {}

  /// Reads a program, as negsimp_consult does. If it throws, none of the program takes effect.
  void consult(std::string_view program) const {
    bridge::checked([&] { bridge::consult(*context_, bridge::bytes(program)); });
  }

  /// Reads a negation such as `neg(Goal, Locals)`. A fault other than one of syntax may be thrown
  /// only when the first answer is asked for.
  Goal goal(std::string_view negation, Mode mode = Mode::branch) const {
    const auto code = static_cast<negsimp_mode>(mode);
    return Goal(bridge::checked([&] { return bridge::new_goal(*context_, bridge::bytes(negation), code); }));
  }

  /// Reads a negation that has no globals, as negsimp_new_decision_from_text does.
  Decision decision(std::string_view negation) const {
    negsimp_decision *made;
    const char *text = negation.empty() ? "" : negation.data();
    if (auto status = negsimp_new_decision_from_text(get(), text, negation.size(), &made)) throw Error(status);
    return Decision(made);
  }

  /// Borrows the context for the C functions, such as negsimp_resume.
  const negsimp_context *get() const noexcept { return &*context_; }

private:
  rust::Box<negsimp_context> context_;
};

} // namespace negsimp

#endif
