:- module(soak_shrinker,
          [ shrunk/2,               % +Fault, -Smallest
            print_fault/1           % +Fault
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(checker).
:- use_module(meaning).

/** <module> Makes a fault small enough to read

Each step takes the first smaller case that shows the same kind of fault.
*/

%!  shrunk(+Fault, -Smallest) is det.

shrunk(Fault, Smallest) :-
    Fault = fault(Kind, Case, Way, Tuple, _),
    (   Kind \== no_end,
        smaller(Case-Way-Tuple, Case1-Way1-Tuple1),
        catch(check_case(Case1, [Way1], [Tuple1], _, [Next]), error(_, _), fail),
        arg(1, Next, Kind)
    ->  shrunk(Next, Smallest)
    ;   Smallest = Fault
    ).

smaller(Case-Way-Tuple, Case-Plainer-Tuple) :-
    plainer_way(Way, Plainer).
smaller(case(Globals, Negations, Storage, Clauses)-way(Entry, Binding, none, Replay)-Tuple,
        case(Fewer, Negations1, Storage, Clauses)-way(Entry, Binding, none, Replay)-Values) :-
    Globals = [_, _|_],
    copy_term(Globals-Negations, Globals1-Negations1),
    nth1(Place, Globals1, Var-_, Fewer),
    nth1(Place, Tuple, Var, Values).
smaller(Case-Way-Tuple, Smaller-Way-Tuple) :-
    smaller_case(Case, Smaller),
    Smaller = case(_, Negations, _, Clauses),
    \+ ( sub_term(Call, Negations-Clauses),
         member(Head, [p1(_, _), p2(_, _), p3(_, _)]),
         subsumes_term(Head, Call),
         \+ memberchk((Head :- _), Clauses)
       ).

plainer_way(way(E, B, R, replayed), way(E, B, R, direct)).
plainer_way(way(E, B, R, P), way(E, B, none, P)) :- R \== none.
plainer_way(way(E, B, R, P), way(neg, B, R, P)) :- E \== neg.
plainer_way(way(E, B, R, P), way(E, after, R, P)) :- B \== after.

smaller_case(case(G, [A, B], S, C), case(G, [One], S, C)) :-
    member(One, [A, B]).
smaller_case(case(G, N, static, C), case(G, N, dynamic, C)).
smaller_case(case(G, N, S, Clauses), case(G, N, S, Fewer)) :-
    (   Clauses = [_|_],
        Fewer = []
    ;   member(Head, [p3(_, _), p2(_, _), p1(_, _)]),
        partition(subsumes_term((Head :- _)), Clauses, [_|_], Fewer)
    ;   select(_, Clauses, Fewer)
    ).
smaller_case(case(G, Negations, S, C), case(G, Smaller, S, C)) :-
    select(Negation, Negations, Less, Smaller),
    smaller_scope(Negation, Less).
smaller_case(case(G, N, S, Clauses), case(G, N, S, Smaller)) :-
    select((Head :- Body), Clauses, (Head :- Less), Smaller),
    smaller_goal(Body, Less).

smaller_scope(neg(Goal, Locals), neg(Less, Locals)) :-
    smaller_goal(Goal, Less).
smaller_scope(neg(Goal, Locals), neg(Inner, All)) :-
    Goal = neg(neg(Inner, Innermost), Middle),
    append([Locals, Middle, Innermost], All).
smaller_scope(neg(Goal, Locals), neg(Goal, Fewer)) :-
    select(Local, Locals, Fewer),
    term_variables(Local, [Var]),
    free_of_var(Var, Goal).
smaller_scope(neg(Goal, Locals), neg(Goal, Plainer)) :-
    select(Local, Locals, Var, Plainer),
    nonvar(Local),
    Local = Var:_.

smaller_goal(Goal, Less) :-
    Goal \== true,
    Goal \== fail,
    member(Less, [true, fail]).
smaller_goal(neg(Locals^Goal), neg(Goal, Locals)).
smaller_goal(neg_forall(Locals^If, Then), neg((If, neg(Then, [])), Locals)).
smaller_goal(neg(Goal, []), Goal).
smaller_goal(neg(Goal, Locals), Less) :-
    smaller_scope(neg(Goal, Locals), Less).
smaller_goal({A, B}, ({A}, {B})).
smaller_goal(Goal, Less) :-
    (   subgoals(Goal, Parts, Less0, Smaller)
    ->  (   member(Less, Parts)
        ;   select(Part, Parts, Lesser, Smaller),
            smaller_goal(Part, Lesser),
            Less = Less0
        )
    ;   functor(Goal, Name, _),
        \+ memberchk(Name, [neg, neg_forall, neg_eq, findall, in, ins, type_set]),
        smaller_argument(Goal, Less)
    ).

subgoals((A -> B ; C), [A, B, C], (D -> E ; F), [D, E, F]).
subgoals((A *-> B ; C), [A, B, C], (D *-> E ; F), [D, E, F]).
subgoals((A ; B), [A, B], (C ; D), [C, D]).
subgoals((A, B), [A, B], (C, D), [C, D]).
subgoals(forall(A, B), [A, B], forall(C, D), [C, D]).
subgoals(\+ A, [A], \+ B, [B]).
subgoals(once(A), [A], once(B), [B]).
subgoals(call(A), [A], call(B), [B]).

%   An operation somewhere within Term gives way to one of its operands.
smaller_argument(Term, Less) :-
    compound(Term),
    Term =.. [Name|Arguments],
    select(Argument, Arguments, Lesser, Smaller),
    compound(Argument),
    (   functor(Argument, Op, _),
        memberchk(Op, [+, -, *, /, //, div, mod, rem, ^, abs, min, max, /\, xor, \, <<, >>, f, g]),
        arg(_, Argument, Lesser)
    ;   \+ is_list(Argument),
        smaller_argument(Argument, Lesser)
    ),
    Less =.. [Name|Smaller].

%!  print_fault(+Fault) is det.

print_fault(Fault) :-
    copy_term(Fault, fault(Kind, case(Pairs, Negations, Storage, Clauses), Way, Tuple, Outcome)),
    pairs_keys(Pairs, Globals),
    numbervars(Globals-Negations, 0, _),
    Options = [quoted(true), numbervars(true), module(soak_shrinker), max_depth(30)],
    format("~q by ~W~n", [Kind, Way, Options]),
    forall(member(Negation, Negations), format("    ~W~n", [Negation, Options])),
    forall(( member(Clause, Clauses), numbervars(Clause, 0, _) ),
           format("    ~w ~W~n", [Storage, Clause, Options])),
    format("    with ~W gave ~W~n", [Globals = Tuple, Options, Outcome, [max_depth(8)|Options]]).
