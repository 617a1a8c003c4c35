:- module(bench_budget, [main/0]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(ugraphs)).
:- use_module(library(negsimp)).
:- use_module(measure).

/** <module> What posting and waking cost on small goals whose rewriting would never end

Each goal runs in a process of its own, after another negation has loaded the library's files. It is posted with
all its answers, and then its globals are bound a symbol at a time, all but the last. The time is that of the
slowest single step, and the memory is what the process's peak has grown by.
*/

:- public measured/1.

squeeze([], []).
squeeze([X], [X]).
squeeze([X,X|Rest], Out) :- squeeze([X|Rest], Out).
squeeze([X,Y|Rest], [X|Out]) :- X \= Y, squeeze([Y|Rest], Out).

deal([], _).
deal([Card|Hand], Deck) :- select(Card, Deck, Rest), deal(Hand, Rest).

bit(0).
bit(1).

counted(0).
counted(N) :- counted(M), N is M + 1.

tree(leaf).
tree(fork(Left, Right)) :- tree(Left), tree(Right).

ackermann(0, N, s(N)).
ackermann(s(M), 0, R) :- ackermann(M, s(0), R).
ackermann(s(M), s(N), R) :- ackermann(s(M), N, Q), ackermann(M, Q, R).

%   hard(Name, Goal, Globals, Values)
hard("a filter with an open input", include(\=(a), L, [c,1,b]), [L], [[a,c,a,1,b]]).
hard("a recursion that splits", squeeze(L, [a,b|T]), [L,T], [[a,a,b,b,c,c,d], [c,d]]).
hard("a factorial unfolding", deal(Hand, [0,1,2,3,4,5,6,7,8,9]), [Hand], [[3,1,4,5,9,2,6]]).
hard("2^30 branches", ( length(Bits, 30), maplist(bit, Bits), Bits = L ), [L], [[0,1,0,1,0,1,2]]).
hard("infinitely many answers", ( counted(N), M = f(N) ), [M], [f(g(x))]).
hard("all trees", ( tree(T), U = f(T, T) ), [U], [f(fork(leaf, leaf), fork(leaf, x))]).
hard("Ackermann's function", ackermann(s(s(s(s(0)))), N, R), [N,R], [s(s(0)), s(s(s(0)))]).
hard("a permutation", permutation([a,b,c,d,e,f,g,h,i], L), [L], [[b,a,d,c,f,e,h,g,j]]).
hard("a merge of two sets", ord_union(A, B, [1|C]), [A,B,C], [[1,3,5,7], [2,4,6], [2,3,4,5,6,8]]).
hard("a transitive closure", transitive_closure(G, C), [G,C], [[a-[b],b-[c],c-[]], [a-[b],b-[c],c-[]]]).
hard("sorting unknowns", msort([A,B,C,D,E,F], [F,E,D,C,B,A]), [A,B,C,D,E,F], [1,2,3,4,5,6]).
hard("large coefficients", ( 997*X + 1009*Y + 1013*Z #= A, 991*X - 983*Y #= B + 977*W, X #> Z, W #> Y ), [A,B], [5,7]).
hard("two spheres", {X*X + Y*Y + Z*Z = A, (X-B)^2 + (Y-1)^2 + (Z-C)^2 = 2}, [A,B,C], [1,2,3]).

%!  main is det.

main :-
    format("| Goal | Slowest step | Memory |~n|---|--:|--:|~n"),
    forall(hard(Name, _, _, _),
           ( format(atom(Goal), "bench_budget:measured(~q)", [Name]),
             in_fresh_process(['-g', Goal, 'bench/budget.pl'], Seconds-Megabytes),
             duration(Seconds, Time),
             format("| ~s | ~s | ~d MB |~n", [Name, Time, Megabytes])
           )).

measured(Name) :-
    forall(between(1, 2, _), ( neg(member(f(a), [b|L])), L = [], neg(deal([a], [b])) )),
    megabytes("VmHWM", Before),
    hard(Name, Goal, Globals, Values),
    term_variables(Globals-Goal, All),
    append(Globals, Locals, All),
    nb_setval(slowest, 0),
    pairs_keys_values(Pairs, Globals, Values),
    timed(forall(neg(Goal, Locals), true)),
    ignore(( timed(neg_post(Goal, Locals)), by_symbol(Pairs) )),
    megabytes("VmHWM", After),
    nb_getval(slowest, Seconds),
    Megabytes is After - Before,
    format("~q.~n", [Seconds-Megabytes]).

by_symbol([Var-Value|Pairs]) :-
    (   compound(Value)
    ->  Value =.. [Name|Arguments],
        pairs_keys_values(Next, Holes, Arguments),
        Shell =.. [Name|Holes],
        append(Pairs, Next, Rest)
    ;   Shell-Rest = Value-Pairs
    ),
    ( Rest == [] -> true ; timed(Var = Shell), by_symbol(Rest) ).

timed(Goal) :-
    statistics(cputime, Start),
    ( call(Goal) -> Holds = true ; Holds = false ),
    statistics(cputime, End),
    nb_getval(slowest, Earlier),
    Slowest is max(Earlier, End - Start),
    nb_setval(slowest, Slowest),
    Holds == true.
