:- module(negsimp_optimum,
          [ contest/3,              % +Residual, +Values, -Contest
            post_best/2,            % +Contest, -Extent
            post_rivals/1,          % +Contest
            has_rival/2             % +Contest, -Truth
          ]).
:- use_module('../core').
:- use_module('../program/timeless').
:- use_module('../solvers/clpfd').
:- use_module(library(apply), [foldl/4, maplist/2, partition/4]).
:- use_module(library(error), [instantiation_error/1, must_be/2]).
:- use_module(library(lists), [append/3, last/2, member/2, same_length/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(prolog_code), [comma_list/2]).

/** <module> "There is no better one", and "there is no other"

In `neg([Y,W]^(knapsack(Y,W), W #> V))` only the last test speaks of a global. The rest is a problem of
its own, which need not be solved again for each value of `V`. Any solution of it, a _rival_, gives a
constraint that must hold: here `V #>= W`. That of the best rival is the whole negation.

The core finds such a bound by itself where the problem is linear and small. This is for the rest.

A contest has these fields:

  - `problem`: the goals that mention no global.
  - `integers`: the locals that must be integers.
  - `test`: the goal that does mention one.
  - `measure`: greater(Score) or other(Term), the side of the test that the locals decide.
  - `rivals`: the best value of that side so far, or for `other` all its values. Backtracking leaves it alone.
  - `posted`: what `rivals` was when they were last posted.
  - `memory`: `none`, or the key under which the rivals are kept for later negations.
*/

%   What the search may take while a global is unbound, and then before the negation is run as any other.
posting_inferences(300_000).
deciding_inferences(10_000_000).

%!  contest(+Residual, +Values:list, -Contest) is semidet.
%
%   The residual compares its globals with the solutions of a CLP(FD) problem that does not mention them.

contest(Residual, Values, Contest) :-
    residual_negation(Residual, Values, neg(Goal, Locals)),
    Locals \== [],
    integer_locals(Locals, Integers),
    phrase(conjuncts(user:Goal), Goals),
    (   Values == []
    ->  repeated_contest(Goals, Integers, Contest)
    ;   once(( member(Candidate, Goals), is_named_as_a_test(Candidate) )),
        new_contest(Goals, Integers, Values, Contest, _),
        Contest = contest(_, _, _, _, [], [], none)
    ).

new_contest(Goals, Integers, Globals, contest(Problem, Integers, Test, Measure, _, _, _), Versions) :-
    partition(mentions(Globals), Goals, [Qualified], Others),
    Others \== [],
    strip_module(Qualified, Module, Plain),
    test(Plain, Module, Globals, Test, Measure),
    (   last(Goals, Last),
        Last == Qualified
    ->  true
    ;   maplist(is_fd_constraint, Others)
    ),
    comma_list(Whole, Others),
    is_timeless(Whole, Versions),
    without_labeling(Others, Constraints),
    comma_list(Problem, Constraints).

%   A labeling at the end would go through every solution, where the search for rivals can prune.
without_labeling(Goals, Constraints) :-
    (   append(Front, [Module:Last], Goals),
        nonvar(Last),
        ( Last = label(Vars) ; Last = labeling(Options, Vars), ( Options == [] ; Options == [ff] ) ),
        predicate_property(Module:Last, implementation_module(clpfd))
    ->  append(Front, [negsimp_optimum:must_be_finite_domains(Vars)], Constraints)
    ;   Constraints = Goals
    ).

:- public must_be_finite_domains/1.

must_be_finite_domains(Vars) :-
    must_be(list, Vars),
    (   member(Var, Vars),
        \+ integer(Var),
        \+ has_finite_domain(Var)
    ->  instantiation_error(Var)
    ;   true
    ).

%   A program that labels first poses the same problem again and again, each time with another constant in
%   its test. From the second time on, the rivals are kept for the next.
repeated_contest(Goals, Integers, Contest) :-
    once(append(Others, [Module:Last], Goals)),
    is_named_as_a_test(Last),
    Last =.. [Name, Left, Right],
    (   ground(Right)
    ->  Constant-Open = Right-[Left, Global]
    ;   ground(Left),
        Constant-Open = Left-[Global, Right]
    ),
    catch(variant_sha1(Others-Integers-Name-Open, Problem), error(_, _), fail),
    (   nb_current(negsimp_rivals, kept(Problem, KeptVersions, Kept))
    ->  Test =.. [Name|Open],
        append(Others, [Module:Test], OpenGoals),
        new_contest(OpenGoals, Integers, [Global], Contest, Versions),
        Contest = contest(_, _, Passes, _, Rivals, [], Problem-Versions),
        ( Passes = differ(_, _) -> true ; integer(Constant) ),
        ( Versions == KeptVersions -> Rivals = Kept ; Rivals = [] ),
        Global = Constant
    ;   nb_setval(negsimp_rivals, kept(Problem, [], [])),
        fail
    ).

conjuncts(Qualified) -->
    { strip_module(Qualified, Module, Goal) },
    (   { nonvar(Goal), Goal = (First, Second) }
    ->  conjuncts(Module:First),
        conjuncts(Module:Second)
    ;   [Module:Goal]
    ).

is_named_as_a_test(Qualified) :-
    strip_module(Qualified, _, Goal),
    compound(Goal),
    compound_name_arity(Goal, Name, _),
    ( comparison(Name, _, _) ; memberchk(Name, [dif, neg, neg_post, neg_eq]) ).

integer_locals([], []).
integer_locals([Local|Locals], Integers) :-
    (   var(Local)
    ->  Integers = Rest
    ;   Local = Var:integer,
        Integers = [Var|Rest]
    ),
    integer_locals(Locals, Rest).

mentions(Vars, Term) :-
    term_variables(Term, Own),
    term_variables(Vars-Own, All),
    term_variables(Vars, Given),
    append(Given, Own, Both),
    \+ same_length(All, Both).

has_only(Vars, Term) :-
    term_variables(Vars, Given),
    term_variables(Vars-Term, All),
    same_length(Given, All).

test(Goal, Module, Globals, differ(Own, Theirs), other(Own)) :-
    difference(Goal, Module, Left, Right),
    member(Own-Theirs, [Left-Right, Right-Left]),
    \+ mentions(Globals, Own),
    has_only(Globals, Theirs),
    !.
test(Goal, Module, Globals, beats(Score, Name, Mark), greater(Score)) :-
    compound(Goal),
    compound_name_arguments(Goal, Operator, [Left, Right]),
    comparison(Operator, Name, Sign),
    is_fd_constraint(Module:Goal),
    phrase(addends(Left - Right, Sign, Globals), Addends),
    partition(mentions(Globals), Addends, Theirs, Own),
    has_only(Globals, Theirs),
    maplist(is_total, Theirs),
    foldl(added, Own, 0, Score),
    foldl(subtracted, Theirs, 0, Mark).

difference(dif(Left, Right), Module, Left, Right) :-
    predicate_property(Module:dif(_, _), implementation_module(dif)).
difference(neg_eq(Left, Right, Locals), negsimp, Left, Right) :-
    Locals == [].
difference(Negation, Module, Left, Right) :-
    member(Negation, [neg(Qualified), neg(Qualified, []), neg_post(Qualified), neg_post(Qualified, [])]),
    predicate_property(Module:Negation, implementation_module(negsimp)),
    strip_module(Qualified, _, Equation),
    nonvar(Equation),
    Equation = (Left = Right),
    \+ ( sub_term(Part, Equation), nonvar(Part), Part = _:_ ).

%   comparison(Operator, Name, Sign): `Left Operator Right` is `Sign * (Left - Right) Name 0`.
comparison('#>',  '#>',   1).
comparison('#>=', '#>=',  1).
comparison('#<',  '#>',  -1).
comparison('#=<', '#>=', -1).

addends(Sum, Factor, Globals) -->
    (   { compound(Sum), mentions(Globals, Sum), linear_parts(Sum, Factor, Parts) }
    ->  foldl(part_addends(Globals), Parts)
    ;   [Factor*Sum]
    ).

part_addends(Globals, Factor-Sum) -->
    addends(Sum, Factor, Globals).

linear_parts(A + B, Factor, [Factor-A, Factor-B]).
linear_parts(A - B, Factor, [Factor-A, Opposite-B]) :-
    Opposite is -Factor.

%   Where a global's operation is undefined the negation holds, and a bound on it would not.
is_total(Expression) :-
    \+ ( sub_term(Part, Expression),
         compound(Part),
         compound_name_arity(Part, Name, _),
         \+ memberchk(Name, [+, -, *, abs, min, max, ?, #])
       ).

added(Addend, Sum, Sum + Addend).

subtracted(Addend, Sum, Sum - Addend).

%!  post_best(+Contest, -Extent:atom) is semidet.
%
%   Looks for rivals for a while, and posts what they imply. Extent is `whole` if that is all of the
%   negation, and otherwise `part`.

post_best(Contest, Extent) :-
    posting_inferences(Limit),
    (   Contest = contest(_, _, _, _, _, _, none),
        searched(Limit, all_rivals(Contest))
    ->  Extent = whole
    ;   Extent = part
    ),
    post_rivals(Contest).

%!  post_rivals(+Contest) is semidet.
%
%   Posts what the rivals imply, if there is a new one. One found for some values of the globals so prunes
%   the search for others.

post_rivals(Contest) :-
    Contest = contest(_, _, Test, _, Rivals, Posted, _),
    (   Rivals == Posted
    ->  true
    ;   setarg(6, Contest, Rivals),
        maplist(withstands(Test), Rivals)
    ).

withstands(differ(_, Theirs), Rival) :-
    Theirs = Rival.
withstands(beats(_, Name, Mark), Rival) :-
    ( Name == '#>' -> fd_call('#>='(Mark, Rival)) ; fd_call('#>'(Mark, Rival)) ).

%!  has_rival(+Contest, -Truth:atom) is det.
%
%   Whether a solution passes the test, now that the globals are ground: `true`, `false` or `unknown`.

has_rival(Contest, Truth) :-
    deciding_inferences(Limit),
    (   is_beaten(Contest)
    ->  Truth = true
    ;   searched(Limit, winning_rival(Contest))
    ->  ( is_beaten(Contest) -> Truth = true ; Truth = false )
    ;   Truth = unknown
    ).

is_beaten(contest(_, _, Test, _, Rivals, _, _)) :-
    \+ with_own_queue(maplist(withstands(Test), Rivals)).

%   The search came to its end. An error is left for the ordinary run to raise.
searched(Limit, Search) :-
    \+ \+ ( catch(call_with_inference_limit(with_own_queue(Search), Limit, Result), error(_, _), fail),
            !,
            Result \== inference_limit_exceeded
          ).

%   Two values that differ are as good as all. Fails at a solution that labeling cannot complete.
all_rivals(Contest) :-
    Contest = contest(Problem, _, _, _, _, _, _),
    first_solution(Problem, rivals_until(has_two_rivals, Contest)).

has_two_rivals(contest(_, _, _, _, [_, _], _, _)).

winning_rival(Contest) :-
    Contest = contest(Problem, _, Test, _, _, _, _),
    (   Test = beats(Score, Name, Mark)
    ->  Beats =.. [Name, Score, Mark]
    ;   Beats = true
    ),
    first_solution(( Problem, fd_call(Beats) ), rivals_until(is_beaten, Contest)).

%   Tries each answer of Problem until the outcome is other than `none`. Fails if that is `unknown`.
first_solution(Problem, Search) :-
    \+ ( once(( call_residue_vars(Problem, Pending),
                call(Search, Pending, Outcome),
                Outcome \== none
              )),
         Outcome == unknown
       ).

rivals_until(Enough, Contest, Pending, Outcome) :-
    next_rival(Contest, Pending, Next),
    (   Next == found,
        \+ call(Enough, Contest)
    ->  rivals_until(Enough, Contest, Pending, Outcome)
    ;   Outcome = Next
    ).

%   Labels the problem, for a rival that is better than those known or differs from them.
%   Outcome is `found`, `none` or `unknown`.
next_rival(Contest, Pending, Outcome) :-
    Contest = contest(Problem, _, _, Measure, Rivals, _, Memory),
    term_variables(Problem, Own),
    findall(Found, once(rival(Contest, Measure, Rivals, Own-Pending, Found)), All),
    (   All = [rival(Value)]
    ->  ( Measure = other(_) -> More = [Value|Rivals] ; More = [Value] ),
        nb_setarg(5, Contest, More),
        ( Memory = Key-Versions -> nb_setval(negsimp_rivals, kept(Key, Versions, More)) ; true ),
        Outcome = found
    ;   All == []
    ->  Outcome = none
    ;   Outcome = unknown
    ).

rival(contest(_, Integers, _, _, _, _, _), Measure, Rivals, Own-Pending, Found) :-
    (   Measure = greater(Score)
    ->  fd_call('#='(Value, Score)),
        maplist(exceeds(Value), Rivals)
    ;   Measure = other(Value)
    ),
    call_residue_vars(( label_finite(Own), label_finite(Pending) ), New),
    (   term_attvars(Pending-New, []),
        ground(Value),
        maplist(integer, Integers)
    ->  \+ memberchk(Value, Rivals),
        Found = rival(Value)
    ;   Found = unknown
    ).

exceeds(Value, Rival) :-
    fd_call('#>'(Value, Rival)).
