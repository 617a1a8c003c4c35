:- module(large_inputs,
          [ large/3,                % ?Name, +Size, -Goal
            explosive/2             % ?Name, -Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(lists)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/arith)).

/** <module> Inputs that grow with a size, and inputs that blow up

The tests check the answers, and `make bench` measures the growth.
*/

%!  large(?Name:string, +Size:integer, -Goal:callable) is nondet.
%
%   Goal succeeds just if negsimp is right about an input of this size.

large(Name, Size, large_inputs:Goal) :-
    input(Name, Size, Setup, Goal),
    once(Setup).

input("a deep term, equal to a variable", Size, nested(Size, z, Deep),
      ( neg(X = Deep), \+ X = Deep, X = z )).
input("a deep term around a local", Size, ( nested(Size, Y, Pattern), nested(Size, z, Deep) ),
      ( neg(X = Pattern, [Y]), \+ X = Deep, X = s(z) )).
input("recursion down a deep term", Size, ( Even is Size // 2 * 2, nested(Even, Y, Deep) ),
      ( neg_post(even(Deep)), \+ Y = z, Y = s(z) )).
input("a long list of constants", Size, numlist(1, Size, List),
      ( neg(member(X, List)), \+ X = Size, X = 0 )).
input("a long list of compound terms", Size, ( Length is Size // 10, findall(f(N), between(1, Length, N), List) ),
      ( neg(member(X, List)), \+ X = f(Length), X = f(0) )).
input("a long list of variables, bound one at a time", Size, ( Length is Size // 10, length(List, Length) ),
      ( neg(member(X, List)), foldl(next_number, List, 0, _), \+ X = Length, X = 0 )).
input("a list that grows under an opaque goal", Size, true,
      ( neg_post(least_is_zero(List)), grown(Size, List, Tail), \+ Tail = [0], Tail = [] )).
input("a long list, typed", Size, numlist(1, Size, List),
      ( type_set([X|List], list(integer)), \+ X = a )).
input("two long lists, bound a cell at a time", Size, ( length(As, Size), length(Bs, Size) ),
      ( neg(As = Bs), maplist(=(1), As), Bs = [Last|Others], maplist(=(1), Others), \+ Last = 1 )).
input("a list that grows under a negation", Size, true,
      ( neg_post(member(0, List)), grown(Size, List, Tail), \+ Tail = [0], Tail = [] )).
input("a long conjunction", Size, ( length(Vars, Size), joined(',', Vars, X, Goal) ),
      ( neg((X = a, Goal), Vars), \+ X = a, X = b )).
input("a long disjunction", Size, ( numlist(1, Size, Values), joined(;, Values, X, Goal) ),
      ( neg(Goal), \+ X = Size, X = 0 )).
input("terms shared exponentially", Size, ( shared(Size, Y, Left), shared(Size, a, Right) ),
      ( neg(Left = Right), \+ Y = a, neg(X = Left, [Y]), \+ X = Right )).
input("a union of intervals", Size, ( Count is Size // 50, intervals(Count, Type) ),
      ( neg(X = Y, [Y:Type]), \+ X = 4, \+ X is 4*Count, X = 7 )).
input("a reversed chain of squares", Size, ( Links is Size // 10, squares(Links, X, Goal, Locals) ),
      ( type_set(X, real), \+ neg(Goal, Locals) )).

%!  explosive(?Name:string, -Goal:callable) is nondet.
%
%   Goal passes a limit. It succeeds just if the negation is still right, or raises a resource error.

explosive(Name, large_inputs:catch(Goal, error(resource_error(_), _), true)) :-
    blow_up(Name, Setup, Goal),
    once(Setup).

blow_up("2^40 branches of unfolding", length(Bits, 40),
        ( neg(maplist(bit, Bits)), \+ maplist(=(0), Bits), Bits = [2|Others], maplist(=(1), Others) )).
blow_up("a recursion that doubles", nested(40, z, Depth),
        ( neg(doubling(Depth, X)), \+ X = a )).
blow_up("negations 10,000 deep", negated(10_000, X = a, Goal),
        ( neg(Goal), \+ X = a, X = b )).
blow_up("a dense projection", dense(X, Locals, Goal),
        ( neg(Goal, Locals), \+ X = 0 )).
blow_up("a type 10,000 deep", list_of(10_000, Type),
        ( type_set(X, Type), \+ X = [a] )).
blow_up("a type that encodes the pigeonhole principle", pigeonhole(8, Type),
        \+ type_set(_, Type)).
blow_up("a tower of powers", true,
        ( neg(Y^(Y #= 9^(9^X), Y #< 0)), X = 1 )).

bit(0).
bit(1).

doubling(z, _).
doubling(s(N), X) :- ( X = a ; true ), doubling(N, X), ( X = a ; X = b ).

negated(0, Goal, Goal) :- !.
negated(Depth, Inner, Goal) :-
    Less is Depth - 1,
    negated(Less, \+ Inner, Goal).

%   Forty inequalities over eight locals, which zero satisfies.
dense(X, Locals, Goal) :-
    length(Locals, 8),
    numlist(1, 40, Rows),
    foldl(dense_row(X, Locals), Rows, true, Goal).

dense_row(X, Locals, Row, Rest, ({Sum =< Row}, Rest)) :-
    foldl(dense_term, Locals, X-Row, Sum-_).

dense_term(Local, Sum-Seed, (Sum + Factor*Local)-Next) :-
    Next is (Seed * 37 + 11) mod 101,
    Factor is Next mod 11 - 5.

list_of(0, integer) :- !.
list_of(Depth, list(Type)) :-
    Less is Depth - 1,
    list_of(Less, Type).

%   A term whose arguments are the holes of one pigeon too many, with no two the same.
pigeonhole(Holes, Type) :-
    Pigeons is Holes + 1,
    findall(not(term(Clash)),
            ( between(1, Pigeons, A), between(1, Pigeons, B), A < B, between(1, Holes, Hole),
              holes(Pigeons, [A,B], oneof([Hole]), Clash)
            ),
            Bans),
    numlist(1, Pigeons, All),
    holes(Pigeons, All, integer(1, Holes), Placed),
    foldl(both, Bans, term(Placed), Type).

holes(Pigeons, Places, Type, Term) :-
    findall(Argument, ( between(1, Pigeons, Place), ( memberchk(Place, Places) -> Argument = Type ; Argument = any ) ), Arguments),
    Term =.. [holes|Arguments].

both(A, B, and(B, A)).

even(z).
even(s(s(N))) :- even(N).

least_is_zero(List) :- msort(List, [0|_]).

next_number(Number, Previous, Number) :-
    succ(Previous, Number).

nested(0, Term, Term) :- !.
nested(Depth, Inner, Term) :-
    Less is Depth - 1,
    nested(Less, s(Inner), Term).

shared(0, Term, Term) :- !.
shared(Depth, Inner, Term) :-
    Less is Depth - 1,
    shared(Less, f(Inner, Inner), Term).

grown(0, List, List) :- !.
grown(Cells, List, Tail) :-
    List = [Cells|Rest],
    Fewer is Cells - 1,
    grown(Fewer, Rest, Tail).

joined(Operator, [First|Terms], X, Goal) :-
    foldl(one_more(Operator, X), Terms, X = First, Goal).

one_more(Operator, X, Term, Rest, Goal) :-
    Goal =.. [Operator, X = Term, Rest].

intervals(Count, Type) :-
    numlist(1, Count, Numbers),
    foldl(one_interval, Numbers, none, Type).

one_interval(Number, Rest, or(real(Low, High), Rest)) :-
    Low is 4*Number,
    High is Low + 2.

squares(Links, X, Goal, Locals) :-
    length(Locals, Links),
    foldl(one_square, Locals, X-true, _-Goal).

one_square(Square, Root-Rest, Square-(sq(Root, Square), Rest)).
