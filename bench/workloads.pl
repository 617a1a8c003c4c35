:- module(bench_workloads,
          [ workload/5,             % ?Name, ?Repeats, -Setup, -Ours, -Rival
            chain_runs/3            % +Links, -Ours, -Rival
          ]).
:- use_module(library(negsimp)).
:- use_module(library(clpfd)).

/** <module> What the benchmarks run

Ours and Rival are each called with one more argument, a result on which they must agree.
*/

%!  workload(?Name:string, ?Repeats:integer, -Setup:callable, -Ours:callable, -Rival:callable) is nondet.

workload("`#=` chain of 10,000 locals / the chain posted by hand", 1,
         chain_runs(10_000, Ours, Rival),
         call(Ours), call(Rival)).
workload("`#=` chain of 200,000 locals / of 20,000", 1,
         ( chain_runs(200_000, Long, _), chain_runs(20_000, Short, _) ),
         call(Long), call(Short)).
workload("`neg(member(X, L))`, 10,000 integers / `maplist(dif(X), L)`", 5,
         numlist(1, 10_000, List),
         bound_after(neg(member(X, List)), X, 0), bound_after(maplist(dif(Y), List), Y, 0)).
workload("the same with a user's own `member/2`", 5,
         numlist(1, 10_000, List),
         bound_after(neg(own_member(X, List)), X, 0), bound_after(maplist(dif(Y), List), Y, 0)).
workload("`neg(X-Y = a-b)` / `dif/2`", 20_000,
         true,
         both_bound_after(neg(X-Y = a-b), X, Y, a, c), both_bound_after(dif(V-W, a-b), V, W, a, c)).
workload("ground `neg(member(0, L))`, 100 elements / `\\+`", 20_000,
         numlist(1, 100, List),
         truth(neg(member(0, List))), truth(\+ member(0, List))).
workload("`neg_post(edge(X,Y))`, 100,000 facts / `when/2`", 20_000,
         edges(100_000),
         both_bound_after(neg_post(edge(X, Y)), X, Y, 7, 9),
         both_bound_after(when(ground(V-W), \+ edge(V, W)), V, W, 7, 9)).
workload("24 queens by `neg_post/1` / three `#\\=` a pair", 1,
         true,
         queens(24, negated_attack), queens(24, safe_by_hand)).
workload("list of 8 with no repeat, by `neg_post/1` / waiting until ground", 1,
         true,
         no_repeats(8, pruning), no_repeats(8, waiting)).
workload("posting over a table of 100,000 facts / of 1,000", 20_000,
         ( edges(100_000), few_edges(1_000) ),
         truth(neg_post(edge(X, Y))), truth(neg_post(few_edge(X, Y)))).

truth(Goal, Truth) :-
    (   call(Goal)
    ->  Truth = true
    ;   Truth = false
    ).

bound_after(Goal, X, Value, Truth) :-
    truth(( Goal, X = Value ), Truth).

both_bound_after(Goal, X, Y, ValueX, ValueY, Truth) :-
    (   call(Goal),
        X = ValueX,
        Y = ValueY
    ->  Truth = true
    ;   Truth = false
    ).

%!  chain_runs(+Links:integer, -Ours:callable, -Rival:callable) is det.

chain_runs(Length, bench_workloads:negated_chain(Goal, Locals, X), bench_workloads:chain_by_hand(Links, End, Y)) :-
    chain_goal(Length, X, Goal, Locals),
    chain_links(Length, Y, Links, End).

%   Goal says that X plus Length is positive, one link at a time, with the last link first.
chain_goal(Length, X, Goal, Locals) :-
    chain_links(Length, X, Links, End),
    reverse(Links, InOrder),
    foldl([Link, Rest, (Link, Rest)]>>true, InOrder, End #> 0, Goal),
    term_variables(X-Links, [X|Locals]).

chain_links(Length, X, Links, End) :-
    length(Locals, Length),
    foldl([Next, Previous-Earlier, Next-[Next #= Previous+1|Earlier]]>>true, Locals, X-[], End-Links).

negated_chain(Goal, Locals, X, Truth) :-
    truth(( neg(Goal, Locals), X = -1_000_000 ), Truth).

chain_by_hand(Links, End, X, Truth) :-
    truth(( maplist(call, Links), End #=< 0, X = -1_000_000 ), Truth).

:- dynamic edge/2, few_edge/2.

edges(Count) :-
    facts(edge, Count).

few_edges(Count) :-
    facts(few_edge, Count).

facts(Name, Count) :-
    (   call(Name, _, _)
    ->  true
    ;   forall(( between(1, Count, From), succ(From, To), Fact =.. [Name, From, To] ), assertz(Fact))
    ).

attacks(A, B, _) :- A #= B.
attacks(A, B, D) :- A #= B + D.
attacks(A, B, D) :- A #= B - D.

negated_attack(A, B, D) :-
    neg_post(attacks(A, B, D)).

safe_by_hand(A, B, D) :-
    A #\= B,
    A #\= B + D,
    A #\= B - D.

queens(Size, Safe, Queens) :-
    length(Queens, Size),
    Queens ins 1..Size,
    all_safe(Queens, Safe),
    once(labeling([ff], Queens)).

all_safe([], _).
all_safe([Queen|Others], Safe) :-
    foldl(safe_from(Safe, Queen), Others, 1, _),
    all_safe(Others, Safe).

safe_from(Safe, Queen, Other, Distance, Next) :-
    call(Safe, Queen, Other, Distance),
    Next is Distance + 1.

own_member(X, [X|_]).
own_member(X, [_|Xs]) :- own_member(X, Xs).

repeats([X|Xs]) :- member(X, Xs).
repeats([_|Xs]) :- repeats(Xs).

no_repeats(Length, How, List) :-
    length(List, Length),
    (   How == pruning
    ->  neg_post(repeats(List))
    ;   when(ground(List), \+ repeats(List))
    ),
    once(maplist(between(1, Length), List)).
