:- module(negsimp_debug,
          [ check_existence_property/2, % :Property, -Result
            inferred_properties/2,      % :Indicator, -Properties
            neg_explain/2,              % :Goal, +Locals
            neg_plan/2,                 % :Goal, +Locals
            neg_dot/3                   % :Goal, +Locals, +Stream
          ]).
:- set_prolog_flag(generate_debug_info, false).
:- use_module('../negsimp', []).
:- use_module(core, [survey/2]).
:- use_module('debug/check').
:- use_module('debug/derivation').
:- use_module('debug/dot').
:- use_module('debug/explain').
:- use_module('debug/plan').
:- use_module(library(error), [existence_error/2, instantiation_error/1, must_be/2, type_error/2]).

/** <module> Test existence properties, and see why a negation was left

A false property gives wrong answers silently, so check it before you declare it.

```
?- check_existence_property(eu(last(i(list), o(any))), Result).
Result = counterexample(missing_output([any]), last([], _)).
```
*/

:- meta_predicate
    check_existence_property(:, -),
    inferred_properties(:, -),
    neg_explain(:, +),
    neg_plan(:, +),
    neg_dot(:, +, +).

%!  check_existence_property(:Property, -Result) is det.
%
%   Calls the predicate on about a hundred inputs of Property's types, the same
%   ones each time, small ones first. Property need not be declared. Result is:
%
%     - counterexample(Why, Instance)
%       Property is false of the call Instance.
%     - no_counterexample(Tried)
%       It holds for that many inputs.
%     - inconclusive(Why)
%       No input refutes it, but one could not be judged.
%
%   The calls run in a thread of their own, with no input, and what they print is dropped.
%   Their other side effects happen.

check_existence_property(Property, Result) :-
    check_property(Property, Found),
    Result = Found.

%!  inferred_properties(:Indicator, -Properties:list) is det.
%
%   The existence properties that the clauses of Name/Arity or Name//Arity prove, for inputs of some
%   common types and of the declared ones. A negation may infer others, for the types at hand.
%
%   @error existence_error(procedure, Indicator) if the predicate is not defined.

inferred_properties(Qualified, Properties) :-
    strip_module(Qualified, Module, Indicator),
    name_and_arity(Indicator, Name, Arity),
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, defined)
    ->  survey(Module:Name/Arity, Found)
    ;   existence_error(procedure, Module:Name/Arity)
    ),
    Properties = Found.

name_and_arity(Indicator, Name, Arity) :-
    (   var(Indicator)
    ->  instantiation_error(Indicator)
    ;   memberchk(Indicator-Extra, [Name/Written-0, Name//Written-2])
    ->  must_be(atom, Name),
        must_be(nonneg, Written),
        Arity is Written + Extra
    ;   type_error(predicate_indicator, Indicator)
    ).

%!  neg_explain(:Goal, +Locals:list) is det.
%
%   Prints the rules that neg(Goal, Locals) applies, why each atom that stays does so,
%   what would free it, and the answers. It binds and posts nothing, and runs no goal with an effect.

neg_explain(Goal, Locals) :-
    \+ \+ ( derivation(Goal, Locals, Derivation),
            print_derivation(Derivation)
          ).

%!  neg_plan(:Goal, +Locals:list) is det.
%
%   Prints the plan of neg_post(Goal, Locals) as the clauses of a predicate `negation`, whose arguments are the
%   globals. The clauses can be loaded and run. It binds and posts nothing.

neg_plan(Goal, Locals) :-
    \+ \+ ( plan_clauses(Goal, Locals, Clauses),
            print_plan(Goal, Clauses)
          ).

%!  neg_dot(:Goal, +Locals:list, +Stream) is det.
%
%   Writes, for Graphviz, the digraph that links Goal's atoms to their locals.
%   The atoms are numbered in the order of their extraction.

neg_dot(Goal, Locals, Stream) :-
    \+ \+ ( derivation(Goal, Locals, Derivation),
            write_digraph(Derivation, Stream)
          ).
