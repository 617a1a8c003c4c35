/*
 * negsimp: sound constructive negation for C hosts.  SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * A goal says that no values of some local variables make a Prolog goal true. Its answers say the
 * same with positive information about the other variables. The shortest way there is:
 *
 *     negsimp_context_new           once
 *     negsimp_consult               clauses, types and properties, as Prolog text
 *     negsimp_new_goal_from_text    such as "neg(parent(X, _))"
 *     negsimp_step                  until it reports NEGSIMP_STEP_DONE
 *     negsimp_take_answer           after each NEGSIMP_STEP_ANSWER
 *     negsimp_answer_text           or negsimp_answer_constraint, to walk the answer
 *
 * A goal leaves to the host whatever has to be run. If you have no Prolog engine, and the negation
 * has no globals, use negsimp_new_decision_from_text and negsimp_decision_step.
 *
 * The library never calls back into the host, and opens no file. Compile and link with the flags
 * of `pkg-config --cflags --libs negsimp`. This header is C99, and works from C++.
 *
 * Words. The locals of a negation are the variables that it quantifies, and the rest are its
 * globals. A residual is a part of it that must wait for a global's value. To post an answer is to
 * add its constraints to your own. A goal only rewrites; a decision runs clauses.
 *
 * Status. A function that can fail returns a negsimp_status. On failure it writes no output and
 * leaves declarations and names as they were; negsimp_error_message says why. A NULL argument is a
 * failure, unless the function says that it may be NULL. Any other pointer must be valid. Nothing
 * unwinds out of a call. If memory runs out, the process is aborted.
 *
 * Ownership. An output of type `T **` is yours: free it once, with the function for its type, which
 * accepts NULL. For `char **` that is negsimp_text_free. An output of type `const T **`, and each
 * pointer in a view, is borrowed: it lives as long as the object that it came from. Arguments are
 * never taken over, so you may free them as soon as the call returns. Objects may be freed in any
 * order: a goal may outlive its context, and an answer its goal.
 *
 * Threads. Any object may move between threads. Calls that take it as `const` may run at once, and
 * that includes declaring in a context. A call that takes it without `const` must be its only user.
 * Each thread has its own latest error.
 *
 * Text. Text that you pass is UTF-8 with a length in bytes, and may hold NUL. Text that you own is
 * UTF-8 and ends with NUL.
 *
 * Versions. Later releases keep every function, constant and structure here. They may add statuses,
 * so take any but NEGSIMP_OK for a failure. The wording of messages, and which of several
 * equivalent answers you get, may change.
 *
 * This file is generated from c-api/: run `make header` after a change there.
 */

#ifndef NEGSIMP_H
#define NEGSIMP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ==== Objects ================================================================================= */

/** An immutable conjunction of constraints. Variables that the goal did not have are new. */
typedef struct negsimp_answer negsimp_answer;

/** A stack of terms. Each negsimp_build_ function pushes one, some after popping its parts. */
typedef struct negsimp_builder negsimp_builder;

/**
 * A negation with no globals, on its way to a verdict. It runs the clauses that its context had
 * when it was made, and asks the host for nothing.
 */
typedef struct negsimp_decision negsimp_decision;

/**
 * One predicate's clauses and properties, for negsimp_supply_definition. It may serve many goals.
 */
typedef struct negsimp_definition negsimp_definition;

/** One negation on its way to its answers. */
typedef struct negsimp_goal negsimp_goal;

/**
 * The variables that texts have had, numbered from zero in order of first appearance. Texts that
 * are read with the same names share their variables. Read them all before you make their goal,
 * since its answers take the next numbers for their new variables.
 */
typedef struct negsimp_names negsimp_names;

/** Declared types, properties and clauses. A goal sees those in force when it is made. */
typedef struct negsimp_context negsimp_context;

/** An immutable Prolog term. Its variables are numbers, which a goal needs to be below 2^24. */
typedef struct negsimp_term negsimp_term;

/** An immutable set of values. */
typedef struct negsimp_type negsimp_type;

/** An immutable constraint that has to wait. Its free variables are numbered from zero. */
typedef struct negsimp_residual negsimp_residual;

/* ==== Version ================================================================================= */

/** The version of this ABI. Later releases only add to it, and raise the number when they do. */
#define NEGSIMP_ABI_VERSION 2

/** The NEGSIMP_ABI_VERSION of the library that is running. */
uint32_t negsimp_abi_version(void);

/* ==== Status and errors ======================================================================= */

/** How a call went. */
typedef int32_t negsimp_status;

/** It succeeded. */
#define NEGSIMP_OK 0

/**
 * A text, term, type, property, clause or goal is malformed. negsimp_error_term names the culprit.
 */
#define NEGSIMP_ERROR_INPUT 1

/** A stated limit was passed. */
#define NEGSIMP_ERROR_RESOURCE 2

/** An argument is NULL, out of range, or not UTF-8. */
#define NEGSIMP_ERROR_ARGUMENT 3

/** The call is not allowed in the object's present state. */
#define NEGSIMP_ERROR_ORDER 4

/** A fault in the library. The goal that met it has no further use. */
#define NEGSIMP_ERROR_INTERNAL 5

/**
 * Why this thread's latest failed call failed. Never NULL. It lives until that thread's next
 * failure.
 */
const char *negsimp_error_message(void);

/** The advice within that message, which may be empty. It lives as long. */
const char *negsimp_error_hint(void);

/**
 * That failure as an ISO error term such as `type_error(callable,3)`, or NULL. It lives as long.
 */
const negsimp_term *negsimp_error_term(void);

/** The line of the Prolog text at which that failure lies, from 1. Zero if it lies in no text. */
size_t negsimp_error_line(void);

/** Its column, in characters, from 1. Zero if it lies in no text. */
size_t negsimp_error_column(void);

/* ==== Contexts and definitions ================================================================ */

/** A family of predicates that the library knows by name. */
typedef uint32_t negsimp_library;

/** No solver. Only a view holds this; no function takes it. */
#define NEGSIMP_LIBRARY_NONE 0

/** CLP(FD). */
#define NEGSIMP_LIBRARY_CLPFD 1

/** CLP(Q). */
#define NEGSIMP_LIBRARY_CLPQ 2

/** CLP(R). */
#define NEGSIMP_LIBRARY_CLPR 3

/** sq/2, add/3 and mul/3. */
#define NEGSIMP_LIBRARY_ARITH 4

/** neg/2, type_set/2 and their family. */
#define NEGSIMP_LIBRARY_NEGATION 5

/** dif/2, maplist/N, phrase/3 and the like. */
#define NEGSIMP_LIBRARY_STANDARD 6

/** How much of a predicate the library may see. */
typedef uint32_t negsimp_visibility;

/** Its clauses are supplied. The library finds out for itself whether they are pure. */
#define NEGSIMP_VISIBLE_CLAUSES 0

/** Plain facts, too many to copy. A call stays delayed, for the host to look up. */
#define NEGSIMP_VISIBLE_TABLE 1

/** Only the host can run it. */
#define NEGSIMP_VISIBLE_OPAQUE 2

/** A built-in with a side effect or a non-logical test. A predicate that calls it is opaque too. */
#define NEGSIMP_VISIBLE_IMPURE 3

/** What may be said of a predicate beside its clauses. */
typedef uint32_t negsimp_traits;

/** Its clauses may change. Where it is reached through a cut, it is read only when it runs. */
#define NEGSIMP_TRAIT_DYNAMIC 1

/** The host tables it. It is never unfolded, but its solutions may be asked for. */
#define NEGSIMP_TRAIT_TABLED 2

/** It is NEGSIMP_VISIBLE_TABLE, and all its facts are ground. */
#define NEGSIMP_TRAIT_GROUND_FACTS 4

/**
 * A library keeps it to itself. No answer may call it, so no property is inferred to move it out.
 */
#define NEGSIMP_TRAIT_PRIVATE 8

/**
 * Makes a context with no declaration. It knows Prolog's control constructs, equality and
 * arithmetic, CLP(FD), CLP(Q), and `sq/2`, `add/3` and `mul/3`. It does not know library(lists).
 */
negsimp_status negsimp_context_new(negsimp_context **context);

/** Frees a context. */
void negsimp_context_free(negsimp_context *context);

/**
 * Declares a type such as `tree(T)`, with alternatives such as `[leaf, node(tree(T),T,tree(T))]`.
 */
negsimp_status negsimp_declare_type(const negsimp_context *context,
                                    const negsimp_term *name,
                                    const negsimp_term *alternatives);

/**
 * Declares an existence property such as `eu(next(i(integer), o(integer)))`, for goals with no
 * module.
 */
negsimp_status negsimp_declare_property(const negsimp_context *context,
                                        const negsimp_term *property);

/** Adds a fact or `Head :- Body` after its predicate's other clauses, for goals with no module. */
negsimp_status negsimp_add_clause(const negsimp_context *context, const negsimp_term *clause);

/** Makes answers qualify a library's predicates with a module, which is an atom. */
negsimp_status negsimp_set_library_module(const negsimp_context *context,
                                          negsimp_library library,
                                          const negsimp_term *module);

/**
 * Checks a property, and lists up to `count` calls on which to test it, small ones first. Each is
 * `trial(Atom, Outputs, Expected)`: Atom has ground inputs and the variables Outputs, and Expected
 * has a list of the outputs' types for each subtype, or is the complement's goal.
 */
negsimp_status negsimp_property_trials(const negsimp_context *context,
                                       const negsimp_term *property,
                                       uint16_t count,
                                       negsimp_term **trials);

/** Makes a definition with no clause and no property yet. */
negsimp_status negsimp_definition_new(negsimp_visibility visibility,
                                      negsimp_definition **definition);

/**
 * Makes a definition that says: this is the library's predicate of that name. A name that the
 * library does not know is opaque.
 */
negsimp_status negsimp_definition_of_library(negsimp_library library,
                                             negsimp_definition **definition);

/**
 * Sets the module in which the clause bodies are resolved. Each bit of `meta_arguments`, the lowest
 * for the first, marks an argument that is qualified with the caller's module.
 */
negsimp_status negsimp_definition_set_module(negsimp_definition *definition,
                                             const negsimp_term *module,
                                             uint64_t meta_arguments);

/** Says what more is known of the predicate: a sum of the NEGSIMP_TRAIT_ values. */
negsimp_status negsimp_definition_add_traits(negsimp_definition *definition, negsimp_traits traits);

/**
 * Adds a fact, `Head :- Body` or `Head, Guard => Body`. Goals that already have the definition do
 * not see the change.
 */
negsimp_status negsimp_definition_add_clause(negsimp_definition *definition,
                                             const negsimp_term *clause);

/**
 * Adds an existence property. Unless it is `built_in`, it also vouches that the predicate is a
 * relation, which may be called in any goal order.
 */
negsimp_status negsimp_definition_add_property(negsimp_definition *definition,
                                               const negsimp_context *context,
                                               const negsimp_term *property,
                                               bool built_in);

/** Frees a definition. Goals and residuals that use it keep their own reference. */
void negsimp_definition_free(negsimp_definition *definition);

/* ==== Goals =================================================================================== */

/** What to make of a negation. */
typedef uint32_t negsimp_mode;

/** Finitely many disjoint answers. */
#define NEGSIMP_MODE_BRANCH 0

/** At most one answer. What would need a choice stays delayed. */
#define NEGSIMP_MODE_POST 1

/** Like NEGSIMP_MODE_BRANCH, but a resumed residual first unfolds a recursive atom once. */
#define NEGSIMP_MODE_LABEL 2

/** At most one answer, whose one constraint is a goal that holds all the choices, factored. */
#define NEGSIMP_MODE_SIMPLIFY 3

/** Like NEGSIMP_MODE_POST, with the most effort. For a negation with no globals. */
#define NEGSIMP_MODE_DECIDE 4

/**
 * Rewrites nothing, and has at most one answer. Its first constraint is the goal `true` if calling
 * the negated goal is right whatever is bound, and otherwise `false`. The rest are the annotations
 * on its globals; if those clash, there is no answer. Its origin is the negation, or NULL if a
 * local's type is empty, which makes the negation true.
 */
#define NEGSIMP_MODE_INSPECT 5

/** What negsimp_step reports. */
typedef uint32_t negsimp_progress;

/** There is no further answer. */
#define NEGSIMP_STEP_DONE 0

/** An answer is ready for negsimp_take_answer. */
#define NEGSIMP_STEP_ANSWER 1

/** There is more to do. */
#define NEGSIMP_STEP_WORKING 2

/**
 * The request is `Name/Arity` or `Module:(Name/Arity)`, a predicate that the context does not have.
 * Call negsimp_supply_definition, or just step on to leave it opaque.
 */
#define NEGSIMP_STEP_NEED_DEFINITION 3

/**
 * The request is a ground expression or comparison of `is/2` whose value depends on the host, as
 * with floats. Call negsimp_supply_value, or just step on to leave it delayed.
 */
#define NEGSIMP_STEP_NEED_VALUE 4

/**
 * Makes the goal that no values of `locals`, a list of `V` or `V:Type`, make `negated` true. Its
 * other variables are its globals, of which the answers speak. A fault in those terms may be
 * reported by the first negsimp_step.
 */
negsimp_status negsimp_new_goal(const negsimp_context *context,
                                const negsimp_term *negated,
                                const negsimp_term *locals,
                                negsimp_mode mode,
                                negsimp_goal **goal);

/**
 * The same from one term: `neg/1,2` in either spelling, `neg_post/1,2`, `neg_eq/3` or
 * `neg_forall/2`. A module around the term is that of its goals.
 */
negsimp_status negsimp_new_goal_from_term(const negsimp_context *context,
                                          const negsimp_term *negation,
                                          negsimp_mode mode,
                                          negsimp_goal **goal);

/** Makes the goal that a term has a type. */
negsimp_status negsimp_new_type_goal(const negsimp_context *context,
                                     const negsimp_term *term,
                                     const negsimp_type *of,
                                     negsimp_mode mode,
                                     negsimp_goal **goal);

/** Makes the goal that a call of `sq/2`, `add/3` or `mul/3` is true. */
negsimp_status negsimp_new_arithmetic_goal(const negsimp_context *context,
                                           const negsimp_term *call,
                                           negsimp_mode mode,
                                           negsimp_goal **goal);

/**
 * Makes the goal of a residual again. `values` lists what each of its variables now stands for, and
 * the answers speak of the variables in that list. Give the types of those with
 * negsimp_goal_assume, and protect your other variables with negsimp_goal_reserve_variables.
 */
negsimp_status negsimp_resume(const negsimp_context *context,
                              const negsimp_residual *residual,
                              const negsimp_term *values,
                              negsimp_mode mode,
                              negsimp_goal **goal);

/** Says that a variable is known to have a type. Only before the first step. */
negsimp_status negsimp_goal_assume(negsimp_goal *goal, uint32_t variable, const negsimp_type *of);

/**
 * Keeps the numbers below `count` from the variables that answers introduce, for a host that has
 * variables which the goal does not mention. Only before the first step.
 */
negsimp_status negsimp_goal_reserve_variables(negsimp_goal *goal, uint32_t count);

/**
 * Says that you can run goals. NEGSIMP_STEP_NEED_VALUE may then ask for `solutions(Goal, Limit)`,
 * where Goal has no effects. Supply the list of the instances of Goal that are its solutions, in
 * order. Or it may ask for `answers(Template, Goal, Limit)`: the ground instances of Template for
 * which Goal is true, in any order. Step on without a list if there are over Limit, or on an error.
 * Only before the first step.
 */
negsimp_status negsimp_goal_offer_solutions(negsimp_goal *goal);

/**
 * Asks for a plan in place of the answers. `request` is `run`, `dual(Kinds)` or `properties`. There
 * is then no answer if there is no plan, and otherwise one. Its first constraint is the plan as a
 * term, and the others are the residuals that it refers to by number. docs/plans.md gives the
 * forms. Only before the first step, and after any other setting.
 */
negsimp_status negsimp_goal_compile(negsimp_goal *goal, const negsimp_term *request);

/** Asks for a trace of the derivation. Only before the first step. */
negsimp_status negsimp_goal_record_trace(negsimp_goal *goal);

/**
 * Does a bounded amount of work, so you can check a deadline between steps. After the end or an
 * error, it reports the same again.
 */
negsimp_status negsimp_step(negsimp_goal *goal, negsimp_progress *progress);

/** Borrows, until the next step, what a NEGSIMP_STEP_NEED_ report asks for. */
negsimp_status negsimp_goal_request(const negsimp_goal *goal, const negsimp_term **request);

/** Answers NEGSIMP_STEP_NEED_DEFINITION. */
negsimp_status negsimp_supply_definition(negsimp_goal *goal, const negsimp_definition *definition);

/**
 * Answers NEGSIMP_STEP_NEED_VALUE: with a number, or for a comparison with `true` or `false`. A
 * request for solutions takes a list.
 */
negsimp_status negsimp_supply_value(negsimp_goal *goal, const negsimp_term *value);

/**
 * Takes the answer that the latest step reported. One that is not taken is dropped by the next
 * step.
 */
negsimp_status negsimp_take_answer(negsimp_goal *goal,
                                   negsimp_answer **answer);

/**
 * A list of the events recorded so far. They are for showing to people, and their forms may change.
 */
negsimp_status negsimp_goal_trace(const negsimp_goal *goal, negsimp_term **events);

/** Frees a goal, at any point of its work. */
void negsimp_goal_free(negsimp_goal *goal);

/* ==== Prolog text ============================================================================= */

/**
 * Reads a Prolog source file: clauses, grammar rules, `=>` rules and declarations. If any is faulty
 * or unsupported, none takes effect. No other file is opened, and no goal is run. The predicates of
 * all modules share one namespace, and its operators hold for later texts and goals as in
 * SWI-Prolog.
 */
negsimp_status negsimp_consult(const negsimp_context *context,
                               const char *text,
                               size_t length);

/**
 * Reads a negation such as `neg(Goal, Locals)`, and makes its goal. As in a source file, `_` is
 * local, and so is a `_Name` that occurs nowhere else. New variables join `names`, which may be
 * NULL. A fault other than one of syntax may be reported by the first negsimp_step, with no line.
 */
negsimp_status negsimp_new_goal_from_text(const negsimp_context *context,
                                          const char *text,
                                          size_t length,
                                          negsimp_names *names,
                                          negsimp_mode mode,
                                          negsimp_goal **goal);

/**
 * Reads one term, with the operators of SWI-Prolog and CLP(FD). The final full stop is optional.
 * New variables join `names`, which may be NULL.
 */
negsimp_status negsimp_term_parse(const char *text,
                                  size_t length,
                                  negsimp_names *names,
                                  negsimp_term **term);

/**
 * Writes one line that SWI-Prolog reads as the term, with no library loaded, once you add a full
 * stop. `names` may be NULL; a variable with no name is `_` and its number. A foreign constant is
 * NEGSIMP_ERROR_INPUT, and more than 256 MiB is NEGSIMP_ERROR_RESOURCE.
 */
negsimp_status negsimp_term_text(const negsimp_term *term, const negsimp_names *names, char **text);

/**
 * The same for an answer, as one goal. Calling it needs library(negsimp), and the solvers that the
 * negation used.
 */
negsimp_status negsimp_answer_text(const negsimp_answer *answer,
                                   const negsimp_names *names,
                                   char **text);

/** Frees a text that the library made. */
void negsimp_text_free(char *text);

/** Makes a table of names with no variable yet. */
negsimp_status negsimp_names_new(negsimp_names **names);

/** How many variables there are, each `_` included. */
negsimp_status negsimp_names_count(const negsimp_names *names, uint32_t *count);

/** The number of the variable with this name. An unknown name is NEGSIMP_ERROR_ARGUMENT. */
negsimp_status negsimp_names_variable(const negsimp_names *names,
                                      const char *name,
                                      size_t length,
                                      uint32_t *variable);

/** Frees a table of names. */
void negsimp_names_free(negsimp_names *names);

/* ==== Deciding ground negations, from version 2 =============================================== */

/** What negsimp_decision_step reports. */
typedef uint32_t negsimp_verdict;

/** There is more to do. */
#define NEGSIMP_VERDICT_WORKING 0

/** The negation holds: its goal has no solution. */
#define NEGSIMP_VERDICT_TRUE 1

/** The negation fails: its goal has a solution. */
#define NEGSIMP_VERDICT_FALSE 2

/**
 * Makes the decision of a negation, in any form that negsimp_new_goal_from_term takes. One that has
 * a global is NEGSIMP_ERROR_INPUT with the term `instantiation_error`: make a goal of that one.
 */
negsimp_status negsimp_new_decision(const negsimp_context *context,
                                    const negsimp_term *negation,
                                    negsimp_decision **decision);

/** The same from text, which is read as by negsimp_new_goal_from_text. */
negsimp_status negsimp_new_decision_from_text(const negsimp_context *context,
                                              const char *text,
                                              size_t length,
                                              negsimp_decision **decision);

/**
 * Does a bounded amount of work, so you can check a deadline between steps: a program may run for
 * ever. After a verdict or an error, it reports the same again. An error of the run is
 * NEGSIMP_ERROR_INPUT. For a predicate that is undefined or has an effect, its term is
 * `existence_error(procedure, Name/Arity)`; where the truth cannot be told, it is
 * `undecided(Culprit)`.
 */
negsimp_status negsimp_decision_step(negsimp_decision *decision,
                                     negsimp_verdict *verdict);

/** Frees a decision, at any point of its work. */
void negsimp_decision_free(negsimp_decision *decision);

/* ==== Answers and residuals =================================================================== */

/** What one constraint of an answer is, and so what its `term` is. */
typedef uint32_t negsimp_constraint_kind;

/** `Variable = Value`. */
#define NEGSIMP_CONSTRAINT_BIND 0

/** A variable, whose whole type is `of`. */
#define NEGSIMP_CONSTRAINT_TYPE 1

/** A goal to call at once: a solver's constraint, or the formula of NEGSIMP_MODE_SIMPLIFY. */
#define NEGSIMP_CONSTRAINT_GOAL 2

/** The list of the variables of `residual`. Resume it when one is bound or narrowed. */
#define NEGSIMP_CONSTRAINT_DELAY 3

/**
 * `call(Inputs, Attempt, Fresh, Outputs, MayFail, Shown)`, an atom that has left the negation. Once
 * the list Inputs is ground, run Attempt once, then unify the lists Fresh and Outputs. If MayFail
 * is `true`, an error counts as failure. Shown is a goal that means the same.
 */
#define NEGSIMP_CONSTRAINT_CALL 4

/** An answer as a whole. */
typedef struct negsimp_answer_view {
  /**
   * How many constraints it has. Post them in order.
   */
  size_t size;
  /**
   * NULL, or the whole negation, where the answer has only parts of it to run. Fall back on it if
   * a part raises an error or runs long, which the whole might not have.
   */
  const negsimp_residual *origin;
  /**
   * The list of the origin's variables, or NULL.
   */
  const negsimp_term *origin_variables;
  /**
   * A list of the new variables that may be irrational. If one is still unbound when the goal's
   * variables are ground, the constraints on it have yet to be decided.
   */
  const negsimp_term *roots;
  /**
   * Whether it is known that no answer follows.
   */
  bool last;
} negsimp_answer_view;

/** One constraint of an answer. Pointers that do not apply to its kind are NULL. */
typedef struct negsimp_constraint_view {
  /**
   * What it is.
   */
  negsimp_constraint_kind kind;
  /**
   * For a type: the solver in whose constraints the variable stood.
   */
  negsimp_library solver;
  /**
   * See the kinds.
   */
  const negsimp_term *term;
  /**
   * The type.
   */
  const negsimp_type *of;
  /**
   * The delayed constraint.
   */
  const negsimp_residual *residual;
  /**
   * For a type: the goal was wholly arithmetic, so the variable is taken for a number of the solver.
   */
  bool presumed;
} negsimp_constraint_view;

/** What a host needs to know to keep a residual. */
typedef struct negsimp_residual_view {
  /**
   * How many variables it speaks of.
   */
  size_t arity;
  /**
   * Resuming is no use: once its variables are ground, run negsimp_residual_negation.
   */
  bool waits_for_ground;
  /**
   * Resuming in NEGSIMP_MODE_LABEL may get further.
   */
  bool can_label;
  /**
   * It says just that two terms differ. Its one goal is neg_eq(A, B, []), which a host may keep itself.
   */
  bool is_disequality;
} negsimp_residual_view;

/** Describes an answer as a whole. */
negsimp_status negsimp_answer_inspect(const negsimp_answer *answer, negsimp_answer_view *view);

/** Describes one constraint of an answer. The first has index 0. */
negsimp_status negsimp_answer_constraint(const negsimp_answer *answer,
                                         size_t index,
                                         negsimp_constraint_view *view);

/** The whole answer as one callable goal. */
negsimp_status negsimp_answer_term(const negsimp_answer *answer, negsimp_term **goal);

/** Frees an answer. */
void negsimp_answer_free(negsimp_answer *answer);

/** Describes a residual. */
negsimp_status negsimp_residual_inspect(const negsimp_residual *residual,
                                        negsimp_residual_view *view);

/**
 * Gives the nodes of a residual's terms, counted as in a tree. Resuming it takes longer as this
 * grows.
 */
negsimp_status negsimp_residual_size(const negsimp_residual *residual,
                                     size_t *size);

/** A list of short goals that together mean the same as the residual. */
negsimp_status negsimp_residual_goals(const negsimp_residual *residual, negsimp_term **goals);

/** The residual as `neg(Goal, Locals)`, with Goal in an order that Prolog can run. */
negsimp_status negsimp_residual_negation(const negsimp_residual *residual, negsimp_term **negation);

/** A residual of your own that equals a borrowed one. Takes constant time. */
negsimp_status negsimp_residual_copy(const negsimp_residual *residual, negsimp_residual **copy);

/** Frees a residual. */
void negsimp_residual_free(negsimp_residual *residual);

/* ==== Reading terms =========================================================================== */

/** What a term is. */
typedef uint32_t negsimp_term_kind;

/** A variable. */
#define NEGSIMP_TERM_VARIABLE 0

/** An integer that fits 64 bits. */
#define NEGSIMP_TERM_INTEGER 1

/** A larger integer, or a fraction. negsimp_term_digits gives its value. */
#define NEGSIMP_TERM_NUMBER 2

/** A float. */
#define NEGSIMP_TERM_FLOAT 3

/** An atom. */
#define NEGSIMP_TERM_ATOM 4

/** A string. */
#define NEGSIMP_TERM_STRING 5

/** The empty list, or a foreign constant that is neither atom nor string. */
#define NEGSIMP_TERM_OTHER 6

/** A name with arguments. A list cell is named `[|]`. */
#define NEGSIMP_TERM_COMPOUND 7

/** The root of a term. Fields that do not apply to its kind are zero. */
typedef struct negsimp_term_view {
  /**
   * What the term is.
   */
  negsimp_term_kind kind;
  /**
   * What its text is: the same for a constant, and the kind of its name for a compound term.
   */
  negsimp_term_kind text_kind;
  /**
   * An integer's value, or a variable's number.
   */
  int64_t integer;
  /**
   * A float's value.
   */
  double real;
  /**
   * The text of a constant or a name, not ended by NUL. NULL if it is foreign.
   */
  const char *text;
  /**
   * The bytes in `text`.
   */
  size_t length;
  /**
   * The key of a foreign constant or name.
   */
  uint64_t key;
  /**
   * The number of arguments.
   */
  size_t arity;
  /**
   * Zero, or a number that no other living compound term has, if this one may be reached by
   * several paths. Remember these to walk a term with shared parts in linear time.
   */
  size_t identity;
} negsimp_term_view;

/** Describes the root of a term. */
negsimp_status negsimp_term_inspect(const negsimp_term *term, negsimp_term_view *view);

/** Borrows an argument of a compound term. The first has index 0. */
negsimp_status negsimp_term_argument(const negsimp_term *term,
                                     size_t index,
                                     const negsimp_term **argument);

/** An exact number as text such as `-12` or `1r3`. */
negsimp_status negsimp_term_digits(const negsimp_term *term, char **digits);

/** A term of your own that equals a borrowed one. Takes constant time. */
negsimp_status negsimp_term_copy(const negsimp_term *term, negsimp_term **copy);

/** Frees a term. */
void negsimp_term_free(negsimp_term *term);

/* ==== Building terms ========================================================================== */

/** Makes an empty builder. */
negsimp_status negsimp_builder_new(negsimp_builder **builder);

/** Frees a builder, with what it still holds. */
void negsimp_builder_free(negsimp_builder *builder);

/** Pushes the variable with this number. */
negsimp_status negsimp_build_variable(negsimp_builder *builder, uint32_t number);

/** Pushes an integer. */
negsimp_status negsimp_build_integer(negsimp_builder *builder, int64_t value);

/** Pushes an exact number of any size, written as `-12` or `1r3`. */
negsimp_status negsimp_build_number(negsimp_builder *builder, const char *digits, size_t length);

/** Pushes a float. */
negsimp_status negsimp_build_float(negsimp_builder *builder, double value);

/** Pushes an atom. */
negsimp_status negsimp_build_atom(negsimp_builder *builder, const char *name, size_t length);

/** Pushes a string. */
negsimp_status negsimp_build_string(negsimp_builder *builder,
                                    const char *characters,
                                    size_t length);

/** Pushes the empty list, which is not the atom '[]'. */
negsimp_status negsimp_build_nil(negsimp_builder *builder);

/**
 * Pushes a constant that only the host understands. Two are equal when kind and key are. The kind,
 * which type tests see, is NEGSIMP_TERM_ATOM, NEGSIMP_TERM_STRING or NEGSIMP_TERM_OTHER.
 */
negsimp_status negsimp_build_foreign(negsimp_builder *builder,
                                     negsimp_term_kind kind,
                                     uint64_t key);

/** Pushes an existing term. It is shared, not copied. */
negsimp_status negsimp_build_term(negsimp_builder *builder, const negsimp_term *term);

/** Replaces a name, and the `arity` arguments pushed after it, by a compound term. */
negsimp_status negsimp_build_compound(negsimp_builder *builder, size_t arity);

/** Replaces `count` elements, and the tail pushed after them, by a list. */
negsimp_status negsimp_build_list(negsimp_builder *builder, size_t count);

/** Pops the top term, and gives it to the caller. */
negsimp_status negsimp_builder_pop(negsimp_builder *builder, negsimp_term **term);

/* ==== Types =================================================================================== */

/** Reads a type such as `list(integer(0,9))`. */
negsimp_status negsimp_type_new(const negsimp_context *context,
                                const negsimp_term *description,
                                negsimp_type **result);

/** A type of your own that equals a borrowed one. Takes constant time. */
negsimp_status negsimp_type_copy(const negsimp_type *of, negsimp_type **copy);

/** Frees a type. */
void negsimp_type_free(negsimp_type *of);

/** The intersection of two types. */
negsimp_status negsimp_type_and(const negsimp_type *left,
                                const negsimp_type *right,
                                negsimp_type **result);

/** Whether every member of `part` belongs to `whole`. */
negsimp_status negsimp_type_is_subtype(const negsimp_type *part,
                                       const negsimp_type *whole,
                                       bool *result);

/** Whether every instance of the term belongs to the type. */
negsimp_status negsimp_type_contains(const negsimp_type *of,
                                     const negsimp_term *term,
                                     bool *result);

/** A description of the type, which negsimp_type_new reads back. */
negsimp_status negsimp_type_term(const negsimp_type *of, negsimp_term **description);

/** A list of short goals that together give variable 0 the type. */
negsimp_status negsimp_type_goals(const negsimp_type *of, negsimp_term **goals);

/**
 * The type as a solver's constraint on variable 0: `whole(Goal)`, `bounds(Goal)` if the goal says
 * only part of it, or `none` if it has members that are not numbers of that solver.
 */
negsimp_status negsimp_type_constraint(const negsimp_type *of,
                                       negsimp_library solver,
                                       negsimp_term **constraint);

/** A list of the type's members, or the atom `many` if there are more than `limit` or 2^22. */
negsimp_status negsimp_type_values(const negsimp_type *of, uint32_t limit, negsimp_term **values);

#ifdef __cplusplus
}
#endif

#endif
