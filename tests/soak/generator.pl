:- module(soak_generator,
          [ constraint_case/2       % -Case, -Tuples
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(arithmetic).
:- use_module(choice).
:- use_module(meaning).
:- use_module(terms).
:- use_module(variation).

/** <module> Random goals with constraints and types, and the programs that they call

The grammar rules below describe the list of locals that a goal brings to its
scope. Their context is in(Themes, Predicates, Env): the kinds of atom to draw
from, the generated predicates that may be called, and the variables in sight.
*/

%!  constraint_case(-Case, -Tuples:list) is det.

constraint_case(case(constraints, Globals, Negations, Storage, Versions), Tuples) :-
    pick_weighted([ 5-[term], 3-[term, list], 6-[fd], 4-[q], 3-[own], 2-[eval], 3-[declared], 2-[list],
                    2-[term, fd], 1-[fd, eval], 1-[q, own], 1-[fd, declared], 1-[term, declared], 1-[list, fd],
                    1-[term, eval], 1-[term, q], 1-[own, eval], 3-[term, list, fd, q, own, eval, declared],
                    3-[r], 4-[parts, fd], 1-[parts, eval]
                  ], Themes),
    pick([1, 2, 2, 2, 3], Count),
    length(Globals, Count),
    maplist(fresh(Themes), Globals),
    pick([0, 0, 0, 1, 2, 3], Size),
    length(Names, Size),
    append(Names, _, [p1, p2, p3]),
    foldl(predicate(Themes), Names, Definitions, [], Predicates),
    append(Definitions, Clauses),
    storage(Clauses, Storage),
    pick_weighted([5-[_], 1-[_, _]], Negations),
    maplist(negation(in(Themes, Predicates, Globals)), Negations),
    versions(Clauses, Versions),
    pairs_values(Globals, Sorts),
    stray_share(Sorts, Negations, Share),
    random_tuples(Sorts, Share, Tuples).

%   The contract says little of a non-number in a wholly arithmetic goal, so few are spent there.
stray_share(Sorts, Negations, Share) :-
    (   member(neg((Left ; Right), _), Negations),
        ( subsumes_term(_ = a, Left) ; subsumes_term(_ = a, Right) )
    ->  Share = 20
    ;   subtract(Sorts, [int, rat, num, real], [_|_])
    ->  Share = 15
    ;   solver_in(Negations, _)
    ->  Share = 0
    ;   Share = 5
    ).

%   SWI-Prolog 9.0.4 aborts on reloading a clause that is indexed on a fraction.
storage(Clauses, Storage) :-
    (   member((Head :- _), Clauses),
        arg(1, Head, Key),
        rational(Key),
        \+ integer(Key)
    ->  Storage = (dynamic)
    ;   pick([dynamic, dynamic, static], Storage)
    ).

fresh(Themes, _-Sort) :-
    pick(Themes, Theme),
    theme_sorts(Theme, Sorts),
    pick(Sorts, Sort).

theme_sorts(term, [term, term, term, term, nat]).
theme_sorts(list, [list, list, ints, term, int]).
theme_sorts(fd, [int]).
theme_sorts(q, [rat]).
theme_sorts(r, [real]).
theme_sorts(parts, [pair, pair, ints]).
theme_sorts(own, [rat, rat, num]).
theme_sorts(eval, [int, num]).
theme_sorts(declared, [int, int, int, term]).

negation(In, neg(Goal, Locals)) :-
    pick([0, 1, 1, 2, 2, 2, 3], Depth),
    phrase(goal(Depth, In, Main), Locals),
    In = in(_, _, Env),
    % Such a disjunct makes the goal more than arithmetic, so that any term is a fair value.
    (   chance(12)
    ->  pick(Env, Var-_),
        pick([(Var = a ; Main), (Main ; Var = a)], Goal)
    ;   Goal = Main
    ).

goal(0, In, Goal) --> !,
    atomic_goal(In, Goal).
goal(Depth, In, Goal) -->
    { Less is Depth - 1,
      pick_weighted([ 14-local, 6-and, 5-or, 4-neg, 1-neg_forall, 2-(\+), 2-if, 1-guard, 1-control, 1-findall,
                      2-atom, 1-opaque, 1-model
                    ], Kind)
    },
    compound_goal(Kind, Less, In, Goal).

compound_goal(atom, _, In, Goal) -->
    atomic_goal(In, Goal).
compound_goal(opaque, _, In, Goal) -->
    local(In, Wider, A),
    atomic_goal(Wider, B),
    { include(has_no_hidden_locals, [(opaquely(A), B), (A, opaquely(B)), opaquely((A, B)), (A, B)], Choices),
      pick(Choices, Goal)
    }.
compound_goal(model, Depth, in(Themes, Predicates, Env), Goal) -->
    (   { memberchk(fd, Themes) }
    ->  [A, B, C],
        { model(Env, [A, B, C], Model),
          pick([Model, Model, opaquely(Model)], Goal)
        }
    ;   goal(Depth, in(Themes, Predicates, Env), Goal)
    ).
compound_goal(and, Depth, In, (A, B)) -->
    goal(Depth, In, A),
    goal(Depth, In, B).
compound_goal(or, Depth, In, (A ; B)) -->
    goal(Depth, In, A),
    goal(Depth, In, B).
compound_goal(\+, Depth, In, \+ Goal) -->
    goal(Depth, In, Goal).
compound_goal(neg, Depth, In, Negation) -->
    { phrase(goal(Depth, In, Goal), Locals),
      pick([neg(Goal, Locals), neg(Locals^Goal)], Negation)
    }.
compound_goal(neg_forall, Depth, In, neg_forall(Locals^If, neg(Then, Inner))) -->
    { phrase(local(In, Wider, If), Locals),
      phrase(goal(Depth, Wider, Then), Inner)
    }.
compound_goal(local, Depth, In, Goal) -->
    local(In, Wider, Producer),
    goal(Depth, Wider, Consumer),
    { pick_weighted([8-(Producer, Consumer), 2-(Consumer, Producer), 1-Producer], Goal) }.
compound_goal(if, Depth, In, Goal) -->
    (   { chance(40) }
    ->  local(In, Wider, If)
    ;   { Wider = In },
        atomic_goal(In, If)
    ),
    goal(Depth, Wider, Then),
    atomic_goal(In, Else),
    { pick_weighted([5-(If -> Then ; Else), 1-(If *-> Then ; Else)], Goal) }.
compound_goal(Kind, Depth, in([r], Predicates, Env), Goal) -->
    { memberchk(Kind, [guard, findall]) },
    !,
    goal(Depth, in([r], Predicates, Env), Goal).
compound_goal(guard, Depth, in(Themes, Predicates, Env), (integer(Var), Goal)) -->
    { pick(Env, Var-_),
      pick([fd, eval], Theme)
    },
    goal(Depth, in([Theme|Themes], Predicates, [Var-int|Env]), Goal).
compound_goal(control, Depth, In, Goal) -->
    local(In, Wider, A),
    goal(Depth, Wider, B),
    { pick([(once(A), B), forall(A, B), call((A, !, B)), (call(A), B)], Goal) }.
compound_goal(findall, Depth, in(Themes, Predicates, Env), (findall(Element, Member, List), Goal)) -->
    [List],
    { operand(Env, list, Source),
      operand(Env, term, Key),
      pick([member(Element, Source), edge(Key, Element), (colour(Element), Element \== Key)], Member)
    },
    goal(Depth, in([list|Themes], Predicates, [List-list|Env]), Goal).

%   The locals of a negation are its own only where the library can see that it is one.
has_no_hidden_locals(Goal) :-
    \+ ( sub_term(Call, Goal),
         subsumes_term(opaquely(_), Call),
         sub_term(Inner, Call),
         subsumes_term(neg_eq(_, _, _), Inner)
       ).

%   A new local, and a goal that says something of it.
local(in(Themes, Predicates, Env), in(Themes, Predicates, [Var-Sort|Env]), Goal) -->
    { pick(Themes, Theme) },
    (   { Theme \== r, chance(15) }
    ->  { fresh([Theme], Var-Sort),
          finite(Sort, Type)
        },
        [Var:Type],
        atomic_goal(in(Themes, Predicates, [Var-Sort|Env]), Goal)
    ;   (   { chance(35), pick(Predicates, Name-[Input, Sort]) }
        ->  { operand(Env, Input, Argument),
              Goal =.. [Name, Argument, Var]
            }
        ;   producer(Theme, Env, Var, Sort, Goal)
        ),
        declared(Var, Sort)
    ).

declared(Var, Sort) -->
    (   { Sort \== real, chance(30) }
    ->  { type(Sort, Type) },
        [Var:Type]
    ;   [Var]
    ).

producer(term, Env, Var, term, Goal) -->
    { maplist(operand(Env, term), [X, Y]),
      operands(Env, term, List),
      pick([ X = f(Var), X = f(Var), X = g(Var, Y), X = g(Var, Var), X = g(Var, Other), X = [Var|Other], X = s(Var),
             Var = X, g(X, Var) = g(f(Other), Y), member(Var, List), edge(X, Var), edge(Var, X), colour(Var),
             big_table(X, Var), kind_of(X, Var), max_of(X, Y, Var), dif(Var, X), (Var = X ; Var = Y),
             (unbound(Var), Var = X)
           ], Goal)
    },
    if_used(Other, term, Goal).
producer(list, Env, Var, Sort, Goal) -->
    { maplist(operand(Env), [list, list, ints, int, term], [L, M, Ints, N, X]),
      pick([ term-member(Var, L), int-member(Var, Ints), list-append(L, M, Var), list-append(L, Var, M),
             list-append(Var, L, M), list-append(Var, Other, L), list-append(Other, [X|Var], L), int-length(L, Var),
             list-reverse(L, Var), list-sort(L, Var), ints-msort(Ints, Var), term-nth0(N, L, Var),
             term-nth1(N, L, Var), term-last(L, Var), int-sum_list(Ints, Var), int-max_list(Ints, Var),
             list-list_to_set(L, Var), list-suffix(Var, L), list-(L = [Other|Var]), term-memberchk(Var, L)
           ], Sort-Goal)
    },
    if_used(Other, list, Goal).
producer(parts, Env, Var, int, Goal) -->
    { maplist(operand(Env), [pair, ints, int, int], [P, Ints, N, M]),
      pick([ P = g(Var, N), P = g(N, Var), P = g(Var, Var), P = g(Var, Other), Ints = [Var, N], member(Var, Ints),
             (Var #= N + M, P = g(Var, M)), (Var #> N, P = g(Var, Other)), (Var in 0..2, Ints = [Var]),
             (P = g(Var, Other), N #= Var + Other)
           ], Goal)
    },
    if_used(Other, int, Goal).
producer(declared, Env, Var, Sort, Goal) -->
    { maplist(operand(Env), [int, int, term], [N, M, X]),
      pick([N, N, N, X], I),
      pick([ int-double(I, Var), term-wrap(X, Var), int-split(I, Var, Other), int-split(I, Var, Var),
             int-split(I, M, Var), int-mirror(I, Var), int-half(I, Var), int-half(I, Var), int-root(Var, I),
             int-below(Var, I), int-below(Var, I), int-succ(N, Var), int-succ(Var, N), int-plus(N, M, Var),
             int-plus(N, Var, M), int-between(N, M, Var), int-between(0, 2, Var), term-wrap(X, f(Var))
           ], Sort-Goal)
    },
    if_used(Other, int, Goal).
producer(Solver, Env, Var, Sort, Goal) -->
    { memberchk(Solver-Unknown, [fd-int, q-rat, r-real]),
      chance(40),
      !,
      Sort = Unknown,
      pick([[A, B]-(A, B), [A, B]-(A, B), [A, B, C]-(A, B, C), [A]-A], Bounds-Goal),
      maplist(linear_comparison(Solver, Env, Var), Bounds)
    }.
producer(Solver, Env, Var, Sort, Goal) -->
    { definition(Solver, Env, Var, Sort, Goal) }.

if_used(Var, Sort, Goal) -->
    (   { term_variables(Goal, Vars), member(Used, Vars), Used == Var }
    ->  declared(Var, Sort)
    ;   []
    ).

atomic_goal(in(Themes, Predicates, Env), Goal) -->
    (   { chance(45), pick(Predicates, Name-Sorts) }
    ->  { maplist(operand(Env), Sorts, Arguments),
          Goal =.. [Name|Arguments]
        }
    ;   { pick(Themes, Theme) },
        test(Theme, Env, Goal)
    ).

test(term, Env, Goal) --> !,
    { pick(Env, V-_),
      maplist(operand(Env), [term, term, nat], [X, Y, N]),
      operands(Env, term, List),
      type(term, Type),
      pick([atom, integer, number, atomic, compound, is_list, callable, var, nonvar], Name),
      TypeTest =.. [Name, V],
      long_list(Long),
      pick_weighted([ 10-(V = X), 3-(X = Y), 2-(g(V, Y) = g(X, a)), 5-dif(V, X), 1-dif(g(V, Y), g(X, b)), 2-(V \= X),
                      1-(V == X), 1-(V \== X), 1-(V @< X), 4-TypeTest, 3-type_set(X, Type), 3-member(V, List),
                      2-member(V, Long), 2-colour(V), 3-edge(V, X), 2-big_table(V, X), 1-kind_of(V, X), 2-even(N),
                      2-(V = f(Other)), 1-(V = g(Other, Other)), 2-neg_eq(V, g(Own, X), [Own]),
                      1-neg_eq(V, f(Own), [Own:Type])
                    ], Goal)
    },
    if_used(Other, term, Goal).
test(list, Env, Goal) --> !,
    { maplist(operand(Env), [list, list, list, ints, int, term], [L, M, K, Ints, N, X]),
      pick([ member(X, L), member(X, L), member(a, L), memberchk(X, L), append(L, M, K), L = M, length(L, N),
             maplist(dif(X), L), maplist(=(X), L), maplist(colour, L), maplist(atom, L), maplist(#<(N), Ints),
             suffix(L, M), phrase(as, L), reverse(L, M), last(L, X), sort(L, M), sum_list(Ints, N), nth0(N, L, X)
           ], Goal)
    }.
test(parts, Env, Goal) --> !,
    { maplist(operand(Env), [pair, ints, int, int], [P, Ints, N, M]),
      pick([P = g(N, M), P = g(N, N), dif(P, g(N, M)), Ints = [N, M], member(N, Ints), maplist(#<(N), Ints)], Goal)
    }.
test(declared, Env, Goal) --> !,
    { maplist(operand(Env), [int, int, term], [N, M, X]),
      type(int, Type),
      pick([ lt(N, M), lt(N, M), lt(X, M), ge(N, M), double(N, M), half(N, M), root(N, M), below(N, M), mirror(N, M),
             N = M, dif(N, M), type_set(N, Type), between(-1, 2, N), big_table(N, M), succ(N, M), wrap(N, X)
           ], Goal)
    }.
test(Solver, Env, Goal) -->
    (   { Solver \== r, chance(10) }
    ->  { memberchk(Solver-Sort, [fd-int, q-rat, own-rat, eval-num]),
          maplist(operand(Env, Sort), [X, Y]),
          pick([X = Y, dif(X, Y), member(X, [0, 2, Y])], Goal)
        }
    ;   { comparison(Solver, Env, Goal) }
    ).

long_list(List) :-
    pick_between(-1, 3, Low),
    pick([12, 40, 300], High),
    numlist(Low, High, Integers),
    pick([[], [a], [b, 1.0, "c"], [f(a), c]], Others),
    append(Integers, Others, List).

%   A predicate calls only those before it, and itself on a smaller first argument.
predicate(Themes, Name, Clauses, Earlier, [Name-Sorts|Earlier]) :-
    fresh(Themes, _-First),
    fresh(Themes, _-Second),
    Sorts = [First, Second],
    pick_between(1, 3, Count),
    length(Plain, Count),
    maplist(random_clause(Themes, Earlier, Name-Sorts), Plain),
    (   chance(60),
        recursive_clause(Themes, Earlier, Name-Sorts, Recursive)
    ->  shuffled([Recursive|Plain], Clauses)
    ;   Clauses = Plain
    ).

random_clause(Themes, Earlier, Name-[First, Second], (Head :- Body)) :-
    pattern(First, Input, Env0),
    (   Second \== real,
        chance(50)
    ->  operand(Env0, Second, Output),
        Env = Env0
    ;   pattern(Second, Output, Env1),
        append(Env1, Env0, Env)
    ),
    Head =.. [Name, Input, Output],
    (   ( Env == [] ; chance(20) )
    ->  Goal = true
    ;   pick([0, 0, 1, 1, 2], Depth),
        body(Depth, in(Themes, Earlier, Env), Goal)
    ),
    pick_weighted([6-Goal, 1-(Goal, !), 1-(!, Goal)], Body).

recursive_clause(Themes, Earlier, Name-[First, Second], (Head :- Body)) :-
    memberchk(First-step(Whole, Part, Env, Descent),
              [ list-step([H|T], T, [H-term], true), ints-step([H|T], T, [H-int], true),
                nat-step(s(T), T, [], true), term-step(f(T), T, [T-term], true),
                int-step(H, T, [H-int], (H #> 0, H #< 6, T #= H - 1))
              ]),
    Wider = [Other-Second|Env],
    operand(Wider, Second, Passed),
    Head =.. [Name, Whole, Other],
    Call =.. [Name, Part, Passed],
    body(0, in(Themes, Earlier, Wider), Test),
    pick([(Descent, Call), (Descent, Test, Call), (Descent, Call, Test)], Body).

%   CLP(R)'s numbers are compared only in braces, never by a head.
pattern(Sort, Pattern, Env) :-
    (   ( Sort == real ; chance(60) )
    ->  Env = [Pattern-Sort]
    ;   chance(60),
        findall(Shape, shape(Sort, Shape), Shapes),
        pick(Shapes, Pattern-Env)
    ->  true
    ;   sample(Sort, Pattern),
        Env = []
    ).

%   A clause has no annotations, so a goal stands in for each finite type.
body(Depth, In, Body) :-
    phrase(goal(Depth, In, Goal), Locals),
    foldl(ranged, Locals, Goal, Body).

ranged(Local, Goal, Body) :-
    (   nonvar(Local),
        Local = Var:Type,
        finite_type(Type, Values)
    ->  (   Type = integer(Low, High)
        ->  pick([between(Low, High, Var), Var in Low..High], Range)
        ;   Range = member(Var, Values)
        ),
        Body = (Range, Goal)
    ;   Body = Goal
    ).
