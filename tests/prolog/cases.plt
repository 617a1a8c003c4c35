:- module(test_cases, []).
:- use_module(library(plunit)).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(negsimp)).
:- use_module(support/orders).

/** <module> Small programs of the kind on which `\+` goes wrong

The truths are model-labelled, and each is checked against a plain ground run too.
*/

sold_out(tulip).
sold_out(iris).

booked(kim, room1).
booked(lee, room3).

triple(memo, author, kim).
triple(scan, format, png).

daily_load(Total) :- {Total = Day + Night, Day >= 0, Day =< 2, Night >= 0, Night =< 1r2}.

portion(Whole, Guests, Each) :- Each #= Whole // Guests.

three_lanes(A, B, C) :- all_different([A,B,C]).

needs(shelf, plank).
needs(shelf, screw).
needs(door, screw).
needs(door, hinge).

in_store(plank).
in_store(screw).

too_heavy(Front, Back) :- Front #> 40 #\/ Back #> 25.

renamed(Old, New) :- dif(name(Old), name(New)).

ticket(web, outage).

returnable(Bought, Day) :- Age in 0..14, Day #= Bought + Age.

identical(Key, Key).

within(Item, [Item|_]).
within(Item, [_|Items]) :- within(Item, Items).

%   case(Name, Globals, Goal, Locals, Rows): each row gives values and the truth of the negation.
case(facts, [F], sold_out(F), [],
     [[tulip]-false, [iris]-false, [rose]-true]).
case(a_local_first_column, [Room], booked(Who, Room), [Who],
     [[room1]-false, [room2]-true, [room3]-false]).
case(two_globals_and_a_local, [S,P], triple(S, P, O), [O],
     [[memo,author]-false, [scan,author]-true, [scan,format]-false]).
case(rational_locals_in_a_clause, [T], daily_load(T), [],
     [[0]-false, [5r2]-false, [13r5]-true, [-1]-true]).
case(division_by_zero, [W,G,E], portion(W, G, E), [],
     [[9,3,3]-false, [9,3,4]-true, [9,0,0]-true, [0,0,0]-true]).
case(a_global_constraint, [A,B,C], three_lanes(A, B, C), [],
     [[1,2,3]-false, [1,2,1]-true, [4,4,4]-true]).
case(a_negation_within, [Job], (needs(Job, Part), \+ in_store(Part)), [Part],
     [[shelf]-true, [door]-false, [lamp]-true]).
case(a_reified_disjunction, [F,B], too_heavy(F, B), [],
     [[40,25]-true, [41,1]-false, [1,26]-false]).
case(dif_on_compounds, [O,N], renamed(O, N), [],
     [[tmp,tmp]-true, [tmp,log]-false]).
case(a_single_fact, [Team], ticket(Team, Kind), [Kind],
     [[web]-false, [ops]-true]).
case(a_local_with_a_domain, [B,D], returnable(B, D), [],
     [[100,100]-false, [100,114]-false, [100,115]-true, [100,99]-true]).
case(a_repeated_head_variable, [A,B], identical(A, B), [],
     [[k1,k1]-false, [k1,k2]-true, [id(1),id(2)]-true]).
case(recursion_and_improper_lists, [X,L], within(X, L), [],
     [[c,[]]-true, [c,[b,c]]-false, [c,[a,b]]-true, [c,other]-true, [c,[c|other]]-false]).
case(a_shape, [T], T = point(X, Y), [X,Y],
     [[origin]-true, [point(1,2)]-false, [point(1)]-true, [box(point(1,2))]-true]).
case(a_repeated_local, [E], E = link(N, N), [N],
     [[link(a,a)]-false, [link(a,b)]-true, [none]-true]).

:- begin_tests(cases).

test(in_any_order, forall(case(_, Globals, Goal, Locals, Rows))) :-
    holds(Globals, neg(Goal, Locals), Rows).
test(the_labels_are_prologs, forall(( case(_, Globals, Goal, _, Rows), member(Globals-Truth, Rows) ))) :-
    (   call(Goal)
    ->  Truth == false
    ;   Truth == true
    ).

:- end_tests(cases).
