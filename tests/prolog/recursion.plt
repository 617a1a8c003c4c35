:- module(test_recursion, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(wfs)).
:- use_module(library(negsimp)).
:- use_module(support/orders).

/** <module> Recursion over data: cycles, tables, large relations and games

The oracles are SWI-Prolog's own tabling and tnot/1. The soak's `datalog` family has a bottom-up one.
*/

edge(a, b).
edge(b, c).
edge(c, a).
edge(d, a).
edge(e, e).

node(Node) :- member(Node, [a, b, c, d, e, f]).

right(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Z), right(Z, Y).

left(X, Y) :- left(X, Z), edge(Z, Y).
left(X, Y) :- edge(X, Y).

double(X, Y) :- edge(X, Y).
double(X, Y) :- double(X, Z), double(Z, Y).

ping(X, Y) :- edge(X, Y).
ping(X, Y) :- edge(X, Z), pong(Z, Y).
pong(X, Y) :- ping(X, Y).

:- table tabled/2.
tabled(X, Y) :- edge(X, Y).
tabled(X, Y) :- tabled(X, Z), edge(Z, Y).

:- meta_predicate transitive(2, ?, ?).
transitive(Step, X, Y) :- call(Step, X, Y).
transitive(Step, X, Y) :- call(Step, X, Z), transitive(Step, Z, Y).

undeclared(Step, X, Y) :- call(Step, X, Y).
undeclared(Step, X, Y) :- call(Step, X, Z), undeclared(Step, Z, Y).

closure(Name) :- member(Name, [right, left, double, ping, tabled, transitive(edge), undeclared(edge)]).

run(Goal) :- Goal.

sum --> sum, [+], sum.
sum --> [n].

unreached(X) :- node(X), neg(left(a, X)).
cut_off(X) :- node(X), \+ left(a, X).
all_reached(X) :- node(X), forall(edge(X, Y), left(a, Y)).
avoiding(X, Y) :- neg(X = c), edge(X, Y).
avoiding(X, Y) :- dif(Z, c), avoiding(X, Z), edge(Z, Y).

barren(X, Y) :- barren(Z, X), edge(Z, Y).
stuck(X, Y) :- barren(X, Z), stuck(Z, Y), neg(edge(X, Z)).
stuck(X, Y) :- barren(Z, Y), stuck(X, Z), type_set(Z, oneof([a, b])).

%   Its constraints have no solution, which propagation does not show.
entangled(X, X) :- node(X), [A,B,C] ins 0..1, A #\= B, B #\= C, A #\= C.
entangled(X, Y) :- edge(X, Z), Z \== a, Z \== e, entangled(Z, Y).

:- table avoiding_by_table/2.
avoiding_by_table(X, Y) :- edge(X, Y), X \== c.
avoiding_by_table(X, Y) :- avoiding_by_table(X, Z), Z \== c, edge(Z, Y).

%   Globals, a goal, and the same by tabling.
case([X], call(Name, a, X), tabled(a, X)) :- closure(Name).
case([X], call(Name, X, a), tabled(X, a)) :- closure(Name).
case([X], call(Name, X, X), tabled(X, X)) :- closure(Name).
case([X,Y], call(Name, X, Y), tabled(X, Y)) :- closure(Name).
case([X], ( left(a, X) ; edge(X, e) ), ( tabled(a, X) ; edge(X, e) )).
case([X], unreached(X), \+ tabled(a, X)).
case([X], cut_off(X), \+ tabled(a, X)).
case([X], all_reached(X), forall(edge(X, Y), tabled(a, Y))).
case([X], avoiding(d, X), avoiding_by_table(d, X)).

rows(Globals, Oracle, Rows) :-
    findall(Globals-Truth, ( maplist(node, Globals), ( Oracle -> Truth = false ; Truth = true ) ), Rows).

:- dynamic round_trip/1.
round_trip(X) :- round_trip(X).
round_trip(X) :- nonvar(X), left(X, X).

natural(0).
natural(N) :- natural(M), N is M + 1.

power(2).
power(N) :- power(M), N is M * M.

:- table tabled_natural/1.
tabled_natural(0).
tabled_natural(N) :- tabled_natural(M), N is M + 1.

:- table cheapest(_, _, min).
cheapest(X, Y, 1) :- edge(X, Y).
cheapest(X, Y, Cost) :- cheapest(X, Z, Less), edge(Z, Y), Cost is Less + 1.

:- dynamic link/2 as incremental.
:- table linked/2 as incremental.
linked(X, Y) :- link(X, Y).
linked(X, Y) :- linked(X, Z), link(Z, Y).

term_expansion(ring, Facts) :-
    findall(ring(From, To), ( between(1, 3000, From), To is From mod 3000 + 1 ), Facts).
term_expansion(booked, Facts) :-
    findall(booked(Room, Hour), ( between(1, 600, Room), between(8, 17, Hour), (Room + Hour) mod 3 =:= 0 ), Facts).

ring.
booked.

around(X, Y) :- ring(X, Y).
around(X, Y) :- ring(X, Z), around(Z, Y).

behind(X, Y) :- ring(X, Y).
behind(X, Y) :- behind(X, Z), ring(Z, Y).

:- begin_tests(least_model).

test(agrees_with_tabling, forall(case(Globals, Goal, Oracle))) :-
    rows(Globals, Oracle, Rows),
    holds(Globals, neg(Goal), Rows).
test(leaves_no_negation, forall(( closure(Name), member(Goal, [call(Name, a, X), call(Name, X, a), call(Name, X, X)]) ))) :-
    findall(Left, ( neg(Goal), negations_left(X, Left) ), [[]]).
test(nor_does_a_stratum_above) :-
    findall(Left, ( neg(unreached(X)), negations_left(X, Left) ), [[]]).
test(nor_does_a_rule_whose_constraint_comes_first) :-
    findall(Left, ( neg(avoiding(d, X)), negations_left(X, Left) ), [[]]).
test(an_answer_with_a_pending_constraint_proves_nothing) :-
    holds([X], neg(entangled(a, X)), [[a]-true, [b]-true, [d]-true]).
test(a_loop_beside_a_disequality_or_a_type_ends) :-
    holds([Y], neg(X^stuck(X, Y)), [[a]-true, [1]-true]).
test(a_long_right_recursion_leaves_a_domain, Domain == 3001..3005) :-
    X in 1..3005,
    neg(around(1, X)),
    fd_dom(X, Domain).
test(and_so_does_a_left_one_that_is_asked_for_its_start, Domain == 3001..3005) :-
    X in 1..3005,
    neg(behind(X, 1)),
    fd_dom(X, Domain).
test(a_ground_condition_ends, [forall(closure(Name)), Found == [[a, b, c], [yes], [no]]]) :-
    findall(To, neg_if(To^call(Name, d, To), true, fail), Reached),
    msort(Reached, Sorted),
    findall(Said, neg_if(call(Name, a, c), Said = yes, Said = no), Yes),
    findall(Said, neg_if(call(Name, a, d), Said = yes, Said = no), No),
    Found = [Sorted, Yes, No].
test(a_double_negation_is_replayed_as_one) :-
    holds([X], neg(neg(round_trip(X))), [[a]-true, [d]-false]).
test(a_loop_under_a_meta_call_ends) :-
    holds([X], neg(maplist(double(a), [b, X])), [[c]-false, [f]-true]),
    holds([X], neg(run(right(a, X))), [[c]-false, [f]-true]),
    holds([X], neg(maplist(left, [a, e], [b, X])), [[e]-false, [a]-true]).
test(a_left_recursive_grammar) :-
    holds([Tokens], neg(phrase(sum, Tokens)), [[[n,+]]-true, [[n,+,n]]-false]).
test(infinitely_many_answers_wait) :-
    neg_post(natural(N)),
    negations_left(N, [_]),
    \+ N = 3.
test(and_so_do_numbers_that_explode) :-
    neg_post(power(N)),
    \+ N = 16.
test(and_so_do_those_of_a_table) :-
    neg_post(tabled_natural(N)),
    negations_left(N, [_]),
    neg(tabled(a, d)).
test(a_moded_table_keeps_its_meaning) :-
    holds([Cost], neg(Best^( cheapest(a, c, Best), Best = Cost )), [[2]-false, [5]-true]),
    holds([X], neg(Cost^( cheapest(a, X, Cost), Cost > 2 )), [[c]-true, [a]-false]).
test(an_incremental_table_is_read_late, cleanup(retractall(test_recursion:link(_, _)))) :-
    assertz(test_recursion:link(a, b)),
    neg(linked(a, X)),
    assertz(test_recursion:link(b, c)),
    \+ X = c,
    X = d.

:- end_tests(least_model).

move(a, b).
move(b, a).
move(c, d).
move(b, e).
move(e, f).
move(g, g).

:- table wins/1, wins_by_tnot/1.
wins(X) :- move(X, Y), neg(wins(Y)).
wins_by_tnot(X) :- move(X, Y), tnot(wins_by_tnot(Y)).

wins_untabled(X) :- move(X, Y), neg(wins_untabled(Y)).

%   holder(3, 3) hangs on refused(3), but holder(4, 3) holds in any case.
:- table holder/2, refused/1.
holder(3, 3) :- neg(refused(3)).
holder(4, 3).
refused(3) :- holder(3, _), neg(holder(_, 3)).

truth(Goal, Truth) :-
    (   call_delays(Goal, Condition)
    ->  ( Condition == true -> Truth = true ; Truth = undefined )
    ;   Truth = false
    ).

take(Pile, Left) :- member(Count, [1, 2, 3]), Left is Pile - Count, Left >= 0.
is_won(Pile) :- take(Pile, Left), neg(is_won(Left)).
is_won_by_if(Pile) :- take(Pile, Left), neg_if(is_won_by_if(Left), fail, true).
is_won_by_forall(Pile) :- take(Pile, Left), neg_forall(Next^take(Left, Next), is_won_by_forall(Next)).
is_won_by_truth(Pile) :- take(Pile, Left), neg_truth(is_won_by_truth(Left), 0).

step(Pile, Left) :- between(1, 3, Count), Left is Pile - Count, Left >= 0.
is_won_by_between(Pile) :- neg(is_lost(Pile)).
is_lost(Pile) :- neg(Left^( step(Pile, Left), is_lost(Left) )).
is_won_with_a_cut(Pile) :- step(Pile, Left), neg(is_won_with_a_cut(Left)), !.
is_won_by_rule(Pile), Pile > 0 => take(Pile, Left), neg(is_won_by_rule(Left)).
is_won_by_rule(_) => fail.
is_won_in_domains(Pile) :- Count in 1..3, Left #= Pile - Count, Left #>= 0, neg(is_won_in_domains(Left)).
is_won_by_labeling(Pile) :- Count in 1..3, Left #= Pile - Count, Left #>= 0, label([Count]), neg(is_won_by_labeling(Left)).

:- dynamic may_take/1.
is_won_by_house_rules(Pile) :- may_take(Count), Left is Pile - Count, Left >= 0, neg(is_won_by_house_rules(Left)), !.

:- begin_tests(well_founded).

test(a_table_agrees_with_tnot, [forall(member(X, [a, b, c, d, e, f, g])), Truth == Expected]) :-
    truth(wins_by_tnot(X), Expected),
    truth(wins(X), Truth).
test(and_so_does_its_negation, [forall(( member(X, [a, c, d, e, g]), member(Name, [wins, wins_untabled]) )), Truth == Expected]) :-
    truth(tnot(wins_by_tnot(X)), Expected),
    truth(neg(call(Name, X)), Truth).
test(a_sure_solution_outweighs_an_undefined_one, Truth == true) :-
    truth(neg(refused(3)), Truth).
test(undefined_stays_so, Truth == undefined) :-
    truth(neg(undefined), Truth).
test(a_game_is_decided_once_a_position, forall(member(Name, [is_won, is_won_by_if, is_won_by_forall, is_won_by_truth]))) :-
    statistics(inferences, Before),
    neg(call(Name, 2000)),
    \+ neg(call(Name, 2001)),
    statistics(inferences, After),
    After - Before < 20_000_000.

test(and_so_is_one_that_no_table_can_hold,
     forall(member(Name, [is_won_by_between, is_won_with_a_cut, is_won_by_rule, is_won_in_domains, is_won_by_labeling]))) :-
    call_with_inference_limit(( neg(call(Name, 120)), \+ neg(call(Name, 121)) ), 50_000_000, Result),
    !,
    Result \== inference_limit_exceeded.
test(what_is_decided_does_not_outlast_the_negation, cleanup(retractall(test_recursion:may_take(_)))) :-
    forall(member(Count, [1, 2]), assertz(test_recursion:may_take(Count))),
    neg(is_won_by_house_rules(123)),
    assertz(test_recursion:may_take(3)),
    \+ neg(is_won_by_house_rules(123)).
test(a_run_that_is_stopped_at_any_point_leaves_the_tables_sound, Faulty == []) :-
    Positions = findall(X, ( member(X, [a, b, c, e]), tabled(a, _), wins_by_tnot(X) ), Found),
    findall(Found, Positions, [Expected]),
    findall(Limit,
            ( between(1, 600, Limit),
              abolish_all_tables,
              \+ negsimp_bounded:ends_within(Limit, own, test_recursion:Positions),
              \+ ( catch(Positions, _, fail), Found == Expected )
            ),
            Faulty).

:- end_tests(well_founded).

balanced --> [].
balanced --> [a], balanced, [b].

short_word(Word) :-
    between(0, 6, Length),
    length(Word, Length),
    maplist([Letter]>>member(Letter, [a, b]), Word).

:- begin_tests(large_tables).

test(a_key_prunes_a_domain, Hours == Expected) :-
    Hour in 8..17,
    neg_post(booked(Room, Hour)),
    Room = 301,
    fd_dom(Hour, Domain),
    findall(Free, ( Free in Domain, indomain(Free) ), Hours),
    findall(Free, ( between(8, 17, Free), \+ booked(301, Free) ), Expected).
test(a_small_domain_is_looked_up, Rooms == 1\/3..4) :-
    Room in 1..4,
    neg_post(booked(Room, 10)),
    fd_dom(Room, Rooms).
test(so_it_is_where_the_other_column_is_local, Rooms == 601..603) :-
    Room in 598..603,
    neg(booked(Room, _)),
    fd_dom(Room, Rooms).
test(many_pairs_wait) :-
    neg_post(booked(Room, Hour)),
    negations_left(Room-Hour, [_]),
    \+ Room-Hour = 1-8,
    Room-Hour = 1-9.

:- end_tests(large_tables).

:- begin_tests(labeling).

test(rejected_words_come_shortest_first, Covered == Expected) :-
    findall(Word, ( short_word(Word), \+ phrase(balanced, Word) ), Expected),
    findall(Word, ( type_set(Word, list(oneof([a, b]))), neg_post(phrase(balanced, Word)), limit(60, neg_label([Word])) ), Answers),
    findall(Word, ( short_word(Word), member(Word, Answers) ), Covered).
test(a_domain_takes_its_values, Values == [1, 3]) :-
    findall(X, ( X in 1..3, neg_post(ring(1, X)), neg_label([X]) ), Values).
test(no_answer_comes_twice, Count == 1) :-
    aggregate_all(count, ( neg(permutation([f(a), 2], [f(a)|Rest])), limit(8, neg_label([Rest])), Rest = [2, 2, 0] ), Count).

:- end_tests(labeling).
