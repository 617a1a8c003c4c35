:- module(soak_steps,
          [ steps/5,                % +Count, +In0, -In, -Goal, +Cuts
            guard/2,                % +In, -Goal
            result/4,               % +In, +Sort, -Var, -Goal
            call_of/4,              % +In, +Signature, ?Output, -Goal
            fresh_variables/3       % +Env, +Goal, -Vars
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(choice).
:- use_module(terms).

/** <module> Random clause bodies, as people write them

The context is in(Themes, Signatures, Env): the kinds of goal to draw from, the
generated predicates that may be called, and the variables that are ground by now.
A signature is procedure(Name, InputSorts, OutputSort) or rule(Name, OutputSort).
*/

%!  steps(+Count:integer, +In0, -In, -Goal, +Cuts:integer) is det.
%
%   A conjunction of Count steps. Cuts is the chance, in percent, of a cut after each.

steps(0, In, In, true, _) :- !.
steps(Count, In0, In, Goal, Cuts) :-
    step(In0, In1, Step, Cuts),
    ( chance(Cuts) -> First = (Step, !) ; First = Step ),
    (   Count =:= 1
    ->  In = In1,
        Goal = First
    ;   Fewer is Count - 1,
        steps(Fewer, In1, In, Rest, Cuts),
        Goal = (First, Rest)
    ).

step(In0, In, Goal, Cuts) :-
    pick_weighted([6-guard, 8-producer, 3-control], Kind),
    step(Kind, In0, In, Goal, Cuts).

step(guard, In, In, Goal, _) :-
    guard(In, Goal).
step(producer, In0, In, Goal, _) :-
    producer(In0, In, Goal).
step(control, In0, In, Goal, Cuts) :-
    pick([int, term, term, list], Sort),
    guard(In0, Test),
    producer(In0, Wider, Source),
    guard(Wider, Check),
    maplist(branch(Sort, Var, Cuts), [In0, In0, Wider], [Left, Right, Then]),
    In0 = in(Themes, _, _),
    (   Cuts > 0
    ->  Cutting = [3-(Test, !, Left ; Right), 1-(Left ; !, Right), 1-(Test -> !, Left ; Right), 1-(Left, ! ; Right)]
    ;   Cutting = []
    ),
    ( memberchk(rules, Themes), \+ memberchk(logical, Themes) -> Strict = [2-($(Left))] ; Strict = [] ),
    append([ [ 3-(Left ; Right), 3-(Test -> Left ; Right), 3-(Source, Check -> Then ; Right), 1-(Test -> Left),
               1-(Source *-> Then ; Right), 2-once((Left ; Right)), 2-(once(Source), Then), 1-(\+ (Source, Check), Left),
               1-call((Source, !, Then)), 1-(ignore(Test), Left), 1-(\+ \+ Source, Left)
             ],
             Cutting, Strict
           ], Choices),
    pick_weighted(Choices, Goal),
    knowing([Var-Sort], In0, In).

branch(Sort, Var, Cuts, In, Goal) :-
    (   chance(60)
    ->  In = in(_, _, Env),
        operand(Env, Sort, Value),
        Goal = (Var = Value)
    ;   guard(In, Test),
        result(In, Sort, Var, Last),
        ( chance(Cuts) -> Goal = (Test, !, Last) ; Goal = (Test, Last) )
    ).

knowing(New, in(Themes, Signatures, Env), in(Themes, Signatures, Wider)) :-
    append(New, Env, Wider).

%!  result(+In, +Sort:atom, -Var, -Goal) is det.
%
%   Goal gives Var a ground value of that sort.

result(In, Sort, Var, Goal) :-
    (   between(1, 3, _),
        producer(In, in(_, _, [Own-Found|_]), Goal),
        ( Found == Sort ; Sort == term )
    ->  Var = Own
    ;   In = in(_, _, Env),
        operand(Env, Sort, Value),
        Goal = (Var = Value)
    ).

%!  call_of(+In, +Signature, ?Output, -Goal) is det.

call_of(in(_, _, Env), procedure(Name, Sorts, _), Output, Goal) :-
    maplist(operand(Env), Sorts, Inputs),
    append([Name|Inputs], [Output], Parts),
    Goal =.. Parts.
call_of(in(_, _, Env), rule(Name, _), Output, Goal) :-
    maplist(operand(Env, list), [Text, Rest]),
    Rule =.. [Name, Output],
    pick([phrase(Rule, Text), phrase(Rule, Text, _), phrase(Rule, Text, _), phrase(Rule, Text, Rest)], Goal).

output_sort(procedure(_, _, Sort), Sort).
output_sort(rule(_, Sort), Sort).

producer(In0, In, Goal) :-
    In0 = in(Themes, Signatures, Env),
    (   chance(50),
        pick(Signatures, Signature)
    ->  output_sort(Signature, Sort),
        call_of(In0, Signature, Var, Goal)
    ;   pick(Themes, Theme),
        produces(Theme, In0, Env, Var, Choices),
        pick(Choices, Sort-Goal)
    ),
    knowing([Var-Sort], In0, In).

produces(inspection, _, Env, V, Choices) :- !,
    maplist(operand(Env), [term, term, list, int], [X, Y, L, N]),
    pick([f, g, a], Name),
    pick([0, 1, 2], Place),
    Choices = [ term-functor(X, V, _), int-functor(X, _, V), term-(compound(X), arg(Place, X, V)),
                term-(compound(X), arg(_, X, V)), int-(compound(X), arg(V, X, Y)), term-arg(N, g(X, Y), V),
                list-(X =.. V), list-(X =.. [_|V]), term-(X =.. [Name, V|_]), term-(V =.. [Name, X]),
                term-(is_list(L), V =.. [Name|L]), term-(functor(V, f, 1), arg(1, V, X)), term-copy_term(X, V),
                term-(compound(X), compound_name_arity(X, V, _)), list-(compound(X), compound_name_arguments(X, _, V)),
                term-compound_name_arguments(V, g, [X, Y]), term-(var(V), V = X), term-(V = X, nonvar(V)),
                term-(( X = f(V) ; true ), ( var(V) -> V = Y ; true )), int-(atom(X), atom_length(X, V)),
                term-(functor(X, F, A), functor(Shell, F, A), ( Shell == X -> V = F ; V = A ))
              ].
produces(order, _, Env, V, Choices) :- !,
    maplist(operand(Env), [term, term, int, int], [X, Y, N, M]),
    Choices = [ term-compare(V, X, Y), term-compare(V, N, M), list-msort([X, Y], V), list-sort([X, Y, N], V),
                term-max_member(V, [X, Y]), term-(X @< Y -> V = X ; V = Y), term-(V @< X, V = Y)
              ].
produces(integers, _, Env, V, Choices) :- !,
    maplist(operand(Env), [int, int, ints], [N, M, Ints]),
    maplist(expression(Env), [1, 1, 2], [A, B, C]),
    Choices = [ int-(V is A), int-(V is B), int-(V is C), int-(V is C), int-(N >= 0, succ(N, V)), int-succ(V, N),
                int-succ(N, V), int-plus(N, M, V), int-plus(N, V, M), int-between(N, M, V), int-between(0, 2, V),
                int-member(V, Ints), int-length(Ints, V), num-(V is N / 2), num-(V is A * 0.5), num-(M =\= 0, V is N / M),
                int-(E = N + M, V is E * 2), int-(between(0, 2, K), V is abs(K - N), V @> M),
                term-(between(-1, 1, K), D is N + K, opaquely(( ground(D), V = D ))), int-(between(1, 2, K), D is K + 1, D > N, atom_length(D, V)),
                list-(wide_table(N, K), D is K - 1, opaquely(V = [D]))
              ].
produces(collections, In, Env, V, Choices) :- !,
    generator(In, Env, Element, Other, Source),
    Choices = [ list-findall(Element, Source, V), list-findall(f(Element), Source, V),
                list-findall(Element, Source, V, [a]), list-bagof(Element, Source, V), list-setof(Element, Source, V),
                list-bagof(Element, Other^Source, V), list-setof(Element, Other^Source, V),
                int-aggregate_all(count, Source, V), list-aggregate_all(bag(Element), Source, V),
                list-aggregate_all(set(Element), Source, V), int-(findall(Element, Source, All), length(All, V)),
                int-aggregate_all(sum(Element), (Source, integer(Element)), V),
                int-aggregate_all(max(Element), (Source, integer(Element)), V),
                term-findall(Element, Source, [V|_]), term-setof(Element, Other^Source, [_, V|_])
              ].
produces(logical, In, Env, V, Choices) :- !,
    plain_context(In, Plain),
    producer(Plain, Wider, Source),
    guard(Wider, Check),
    guard(Plain, Test),
    maplist(fresh_variables(Env), [(Source, Check), Test], [Locals, Own]),
    branch(term, V, 0, Wider, Then),
    branch(term, V, 0, In, Else),
    Choices = [ int-neg_truth(Locals^(Source, Check), V), int-neg_truth(Own^Test, V),
                term-neg_if(Locals^(Source, Check), Then, Else), term-neg_if(Own^Test, V = a, Else)
              ].
produces(_, _, Env, V, Choices) :-
    maplist(operand(Env), [term, term, list, list], [X, Y, L, M]),
    Choices = [ term-member(V, L), term-member(V, [X, Y]), term-edge(X, V), term-edge(V, X), term-colour(V),
                term-(X = f(V)), term-(X = g(V, _)), list-(L = [_|V]), list-append(V, _, L), list-append(L, M, V),
                list-select(X, L, V), term-memberchk(V, L), term-kind_of(X, V), term-max_of(X, Y, V)
              ].

%   A negation's goal is made of other themes, so that its locals are simply its new variables.
plain_context(in(Themes, Signatures, Env), in([terms|Others], Signatures, Env)) :-
    delete(Themes, logical, Others).

%   Source gives ground values to Element, and perhaps to Other.
generator(In, Env, Element, Other, Source) :-
    maplist(operand(Env), [term, term, list, ints, int], [X, Y, L, Ints, N]),
    In = in(_, Signatures, _),
    (   chance(35),
        pick(Signatures, procedure(Name, Sorts, Sort))
    ->  call_of(In, procedure(Name, Sorts, Sort), Element, Source)
    ;   pick([ member(Element, L), member(Element, Ints), member(Element, [X, Y, a]), edge(X, Element),
               edge(Element, X), (colour(Other), edge(Other, Element)), (colour(Element), Element \== X),
               member(Other-Element, [X-a, Y-b, a-N]), between(0, N, Element), (Element = X ; Element = Y),
               (member(Element, L), !), (member(Element, Ints), Element > N)
             ], Source)
    ).

%!  guard(+In, -Goal) is det.
%
%   Goal binds nothing that a later goal uses.

guard(In, Goal) :-
    In = in(Themes, Signatures, Env),
    (   chance(25),
        pick(Signatures, Signature)
    ->  output_sort(Signature, Sort),
        operand(Env, Sort, Value),
        pick([Value, Value, Value, _, [_|_], f(_)], Output),
        call_of(In, Signature, Output, Call)
    ;   pick(Themes, Theme),
        tests(Theme, In, Env, Choices),
        pick(Choices, Call)
    ),
    ( chance(12) -> Goal = (\+ Call) ; Goal = Call ).

tests(inspection, _, Env, Choices) :- !,
    maplist(operand(Env), [term, term, int], [X, Y, N]),
    Choices = [ var(X), nonvar(X), ground(X), ground(g(X, _)), atom(X), atomic(X), compound(X), callable(X), is_list(X),
                functor(X, f, _), functor(X, _, 2), functor(X, Y, 0), functor(X, g, N), (compound(X), arg(1, X, Y)),
                X =.. [Y], X =.. [_, Y|_], f(_) \== X, g(Z, Z) \= X, subsumes_term(g(Z, Z), X), X =@= Y, ?=(X, Y),
                (X = f(Z), nonvar(Z)), (Z = X ; var(Z))
              ].
tests(order, _, Env, Choices) :- !,
    maplist(operand(Env), [term, term, num, num], [X, Y, N, M]),
    pick([<, =, >], Order),
    Choices = [ X @< Y, X @=< Y, X @> Y, X @>= Y, X == Y, X \== Y, compare(Order, X, Y), N @< M, N @>= M,
                compare(Order, N, M), g(X, N) @< g(Y, M), f(_) @< X, _ @< X
              ].
tests(integers, _, Env, Choices) :- !,
    maplist(operand(Env), [int, int, term], [N, M, X]),
    pick([0, 0, 1, 2], Depth),
    expression(Env, Depth, A),
    Choices = [ A < M, A > M, A =< M, A >= M, A =:= M, A =\= M, M is A, N < M, N >= M, (integer(X), X > N), A < 1.5,
                N =:= 2.0, succ(N, M), plus(N, M, 2), between(N, 2, M), integer(X), N = M
              ].
tests(collections, In, Env, Choices) :- !,
    generator(In, Env, Element, Other, Source),
    maplist(operand(Env), [term, list, int], [X, L, N]),
    Choices = [ forall(Source, Element \== X), forall(Source, member(Element, L)), forall(Source, colour(Element)),
                findall(Element, Source, L), findall(Element, Source, []), findall(Element, Source, [_, _|_]),
                bagof(Element, Source, L), setof(Element, Other^Source, L), aggregate_all(count, Source, N)
              ].
tests(logical, In, Env, Choices) :- !,
    plain_context(In, Plain),
    producer(Plain, Wider, Source),
    guard(Wider, Check),
    fresh_variables(Env, (Source, Check), Locals),
    pick([0, 1], Bit),
    Choices = [neg(Locals^(Source, Check)), neg((Source, Check), Locals), neg_truth(Locals^(Source, Check), Bit)].
tests(errors, _, Env, Choices) :- !,
    maplist(operand(Env), [term, int, list], [X, N, L]),
    Choices = [ must_be(integer, N), must_be(nonneg, N), must_be(list, L), must_be(atomic, X), must_be(nonvar, X),
                (X == a -> throw(error(domain_error(not_a, X), _)) ; true), (N >= -1 -> true ; type_error(large, N)),
                is_of_type(positive_integer, X),
                catch(N > X, error(type_error(_, _), _), fail)
              ].
tests(_, _, Env, Choices) :-
    maplist(operand(Env), [term, term, list], [X, Y, L]),
    Choices = [X = Y, X \= Y, X == Y, X \== Y, X = f(_), atom(X), integer(X), colour(X), edge(X, Y), memberchk(X, L), L = []].

expression(Env, 0, Operand) :- !,
    operand(Env, int, Operand).
expression(Env, Depth, Expression) :-
    Less is Depth - 1,
    expression(Env, Less, A),
    expression(Env, 0, B),
    pick([-2, 2, 2, 3], K),
    pick_weighted([ 8-(A + B), 6-(A - B), 6-(K*A), 3-(A*B), 1-(-A), 2-(A // K), 1-(A // B), 1-(A div K), 2-(A mod K),
                    1-(A mod B), 1-(A rem K), 1-abs(A), 1-min(A, B), 1-max(A, B), 1-sign(A), 1-(A^2), 1-(A**2), 1-(A >> 1),
                    1-(A /\ B), 1-gcd(A, B), 1-truncate(A / 2)
                  ], Expression).

%!  fresh_variables(+Env:list, +Goal, -Vars:list) is det.

fresh_variables(Env, Goal, Vars) :-
    term_variables(Env, Known),
    term_variables(Known-Goal, All),
    append(Known, Vars, All).
