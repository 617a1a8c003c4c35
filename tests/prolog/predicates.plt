:- module(test_predicates, []).
:- use_module(library(plunit)).
:- use_module(library(negsimp)).
:- use_module(support/orders).

/** <module> The user's own predicates, with no declarations

The oracle is Prolog's own run of each ground instance.
*/

parent(ada, ben).
parent(ben, cy).
parent(ben, dee).

ancestor(X, Y) :- parent(X, Y).
ancestor(X, Y) :- parent(X, Z), ancestor(Z, Y).

even(0).
even(s(s(N))) :- even(N).

left(X, Y) :- left(X, Z), parent(Z, Y).
left(X, Y) :- parent(X, Y).

grows(X) :- grows(f(X)).

ping(s(X)) :- pong(X).
pong(X) :- ping(X).
pong(0).

opaque(X) :- X == a, current_prolog_flag(bounded, _).

larger(X, Y, X) :- X >= Y, !.
larger(_, Y, Y).

first_child(P, C) :- parent(P, C0), !, C = C0.
unbound_then(X) :- fresh(Y), var(Y), Y = X.
child_count(P, N) :- findall(C, parent(P, C), Cs), length(Cs, Count), N = Count.
too_early(X) :- fresh(Y), \+ parent(Y, _), Y = X.
in_time(X) :- parent(_, X), \+ parent(X, _).
some_child(P, C) :- ( parent(P, D) -> C = D ; C = none ).
not_steadfast(a) :- !.
not_steadfast(b).
typed_late(X) :- fresh(Y), atom(Y), Y = X.
fresh(_).

size([], N) => N = 0.
size([_|_], N) => N = many.
size(_, N) => N = unknown.

only_bound(a) => true.
only_bound(_) => fail.

:- table connected/2.
connected(X, Y) :- connected(X, Z), road(Z, Y).
connected(X, Y) :- road(X, Y).

road(a, b).
road(b, a).
road(b, c).

greeting --> [hello], addressee.
addressee --> [world].
addressee --> [dear], addressee.

% The compiler moves the first unification into the head, and clause/2 then loses the second.
unified_twice(X, Y) :- X = f(Y), X = f(a).

:- meta_predicate twice(1, ?, ?).
twice(Test, X, Y) :- call(Test, X), call(Test, Y).

:- dynamic stock/1, row/2.

test_predicates_other:colour(red).
test_predicates_other:(warm(X) :- test_predicates_other:colour(X)).
colour(blue).

%   The negation agrees with \+ on each way of giving the globals values from the domain.
agrees(Globals, Goal, Locals, Domain) :-
    findall(Globals-Truth,
            ( maplist(in_domain(Domain), Globals),
              ( \+ Goal -> Truth = true ; Truth = false )
            ),
            Rows),
    Rows \== [],
    holds(Globals, neg(Goal, Locals), Rows).

in_domain(Domain, Value) :-
    member(Value, Domain).

people([ada, ben, cy, dee, none]).

%   instance(Globals, Goal, Locals, Domain)
instance([X],   parent(X, Y),               [Y], D) :- people(D).
instance([X,Y], ancestor(X, Y),             [],  D) :- people(D).
instance([X],   ancestor(X, Y),             [Y], D) :- people(D).
instance([X,Y], first_child(X, Y),          [],  D) :- people(D).
instance([X],   too_early(X),               [],  D) :- people(D).
instance([X],   in_time(X),                 [],  D) :- people(D).
instance([X,Y], some_child(X, Y),           [],  D) :- people(D).
instance([X,Y], twice(parent(ben), X, Y),   [],  D) :- people(D).
instance([X,N], child_count(X, N),          [],  [ada, ben, cy, 0, 1, 2]).
instance([X],   even(X),                    [],  [0, s(0), s(s(0)), s(s(s(0))), s(s(a)), a]).
instance([X],   ping(X),                    [],  [0, s(0), s(s(0)), s(a)]).
instance([X,Y,Z], larger(X, Y, Z),          [],  [1, 2]).
instance([X,Y], (larger(X, Y, Z), Z = 1),   [Z], [1, 2]).
instance([X],   (not_steadfast(Y), Y = X),  [Y], [a, b]).
instance([X],   not_steadfast(X),           [],  [a, b, c]).
instance([X],   unbound_then(X),            [],  [a]).
instance([X],   typed_late(X),              [],  [a, 1]).
instance([L,N], size(L, N),                 [],  [[], [a], 0, many, unknown]).
instance([X],   (only_bound(Y), Y = X),     [Y], [a, b]).
instance([X,Y], connected(X, Y),            [],  [a, b, c, d]).
instance([X],   connected(X, Y),            [Y], [a, c]).
instance([L],   phrase(greeting, L),        [],  [[], [hello], [hello,world], [hello,dear,world], [hello,dear]]).
instance([L,R], phrase(greeting, L, R),     [],  [[], [x], [hello,world], [hello,world,x]]).
instance([X,Y], unified_twice(X, Y),        [],  [a, b, f(a), f(b)]).
instance([X,L], member(X, L),               [],  [a, [], [a], [b,a], [[]]]).
instance([X,L], memberchk(X, L),            [],  [[], [[]], [a], [a,[]]]).
instance([X,Y,Z], append(X, Y, Z),          [],  [[], [a], [a,a], b]).
instance([L],   append(P, [a|S], L),        [P,S], [[], [a], [b,a,b], [b]]).
instance([X,L], select(X, L, R),            [R], [a, [], [a], [b,a]]).
instance([X,L], last(L, X),                 [],  [a, [], [a], [a,b]]).
instance([X,Y,L], nextto(X, Y, L),          [],  [a, b, [a,b], [b,a,a]]).
instance([L],   subtract([a,b], L, []),     [],  [[a], [b,a]]).
instance([X],   atom_length(X, 2),          [],  [a, ab, 12]).
instance([X],   test_predicates_other:warm(X), [], [red, blue]).
instance([X],   (colour(X) ; test_predicates_other:colour(X)), [], [red, blue, green]).

peano(0, 0).
peano(s(P), N) :- peano(P, M), N is M + 1.

% A test runs in a module of its own, where assertz/1 would make another predicate.
add(Fact) :- assertz(Fact).
clear(Fact) :- retractall(Fact).

fill_rows(Count) :-
    forall(between(1, Count, N), ( Next is N + 1, assertz(row(N, Next)) )).

:- begin_tests(predicates).

test(ground_calls_mean_what_they_meant, forall(instance(Globals, Goal, Locals, Domain))) :-
    agrees(Globals, Goal, Locals, Domain).
test(member_leaves_only_disequalities) :-
    leaves_no_choice(neg(member(X, [a,b,c]))),
    residual_goals(X, Goals),
    msort(Goals, Sorted),
    Sorted == [neg_eq(X, a, []), neg_eq(X, b, []), neg_eq(X, c, [])].
test(a_partial_list_fails_early, fail) :-
    neg_post(member(a, L)),
    L = [_,a|_].
test(chans_two_answers) :-
    findall(X-Left, (neg(Y^(X = s(Y), opaque(Y))), negations_left(X, Left)), [Other-[], s(Z)-[neg(opaque(W), [])]]),
    Z == W,
    \+ Other = s(_).
test(small_tables_need_no_delay) :-
    neg(parent(X, Y)),
    negations_left(X-Y, []).
test(a_bound_argument_that_shrinks_is_unfolded) :-
    \+ neg(append([a,b], Tail, [a,b|Tail])),
    var(Tail),
    neg(even(s(s(s(0))))).
test(aliasing_wakes, fail) :-
    neg_post(member(X, [Y,b])),
    X = Y.
test(a_narrower_type_wakes) :-
    neg_post(Y^(X = s(Y), opaque(Y))),
    type_set(X, atom),
    negations_left(X, []).
test(posting_ends, forall(member(Goal, [left(_, _), left(ada, _), grows(_), grows(f(_)), even(_), ping(_),
                                        ancestor(_, _), append(_, _, _), phrase(greeting, _)]))) :-
    answers(neg(Goal), Count),
    Count > 0.
test(a_local_with_a_finite_type_takes_its_values_first) :-
    holds([X], neg((not_steadfast(Y), Y = X), [Y:oneof([a,b])]), [[a]-false, [b]-false, [c]-true]).
test(an_inner_template_is_local) :-
    holds([P], neg(findall(C, parent(P, C), [])), [[ada]-true, [cy]-false]),
    holds([P], neg(aggregate_all(bag(C), parent(P, C), [cy,dee])), [[ada]-true, [ben]-false]).

:- end_tests(predicates).

:- begin_tests(dynamic_predicates, [cleanup(( clear(stock(_)), clear(row(_, _)) ))]).

test(a_small_one_is_read_when_the_negation_is_posted, [setup(clear(stock(_)))]) :-
    add(stock(nut)),
    neg(stock(X)),
    add(stock(bolt)),
    \+ X = nut,
    \+ \+ X = bolt,
    neg(stock(Y)),
    \+ Y = bolt.
test(a_retraction_takes_effect, [setup(clear(stock(_)))]) :-
    add(stock(nut)),
    \+ ( neg(stock(X)), X = nut ),
    clear(stock(nut)),
    neg(stock(Y)),
    \+ attvar(Y).
test(a_large_table_is_one_constraint, [setup(clear(row(_, _)))]) :-
    fill_rows(5000),
    neg_post(row(X, Y)),
    residual_goals(X-Y, [_]),
    holds([A,B], neg(row(A, B)), [[7,8]-false, [7,9]-true]).
test(a_large_table_is_read_when_it_is_run, [setup(clear(row(_, _))), fail]) :-
    fill_rows(257),
    neg_post(row(X, Y)),
    add(row(late, entry)),
    X-Y = late-entry.
test(a_table_of_256_is_still_small, [setup(clear(row(_, _)))]) :-
    fill_rows(256),
    neg_post(row(X, Y)),
    negations_left(X-Y, []).

:- end_tests(dynamic_predicates).

:- begin_tests(neg_label).

test(reaches_every_odd_number, forall(member(Odd, [1, 3, 9, 21]))) :-
    once(peano(Number, Odd)),
    neg(even(X)),
    once(( neg_label([X]), negations_left(X, []), X = Number )).
test(gives_no_even_number_and_no_odd_one_twice) :-
    findall(X, limit(12, ( neg(even(X)), neg_label([X]) )), Answers),
    forall(( between(0, 9, N), once(peano(P, N)) ),
           ( answers(member(P, Answers), Count), Count =:= N mod 2 )).
test(is_fair_between_two_variables) :-
    neg(even(X)),
    neg(even(Y)),
    once(( neg_label([X,Y]), X-Y = s(s(s(0)))-s(s(s(s(s(0))))) )).
test(ends_on_a_finite_relation) :-
    people(People),
    forall(( member(A, People), member(B, People) ),
           ( answers(( neg(ancestor(X, Y)), neg_label([X,Y]), X-Y = A-B ), Count),
             ( ancestor(A, B) -> Count == 0 ; Count == 1 )
           )).
test(leaves_an_opaque_goal_waiting) :-
    neg(opaque(X)),
    leaves_no_choice(neg_label([X, _, done])),
    \+ X = a.

:- end_tests(neg_label).
