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
:- use_module(terms).
:- use_module(variation).
:- use_module(ways).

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
smaller(case(Family, Globals, Negations, Storage, Versions)-Way-Tuple,
        case(Family, Fewer, Negations1, Storage, Versions)-Way-Values) :-
    way_part(ranges, Way, none),
    Globals = [_, _|_],
    copy_term(Globals-Negations, Globals1-Negations1),
    nth1(Place, Globals1, Var-Sort, Fewer),
    nth1(Place, Tuple, Var, Values),
    is_well_sorted(Sort, Var).
smaller(Case-Way-Tuple, Smaller-Way-Tuple) :-
    smaller_case(Case, Smaller),
    \+ \+ is_complete(Smaller).

%   Every generated predicate that is called has a clause.
is_complete(case(_, _, Negations, _, Versions)) :-
    forall(( member(Clauses, Versions),
             sub_term(Call, Negations-Clauses),
             compound(Call),
             functor(Call, Name, _),
             generated_name(Name)
           ),
           ( member(Clause, Clauses), defines(Clause, Name) )).

generated_name(Name) :-
    member(Name, [p3, p2, p1, t3, t2, t1, e3, e2, e1]).

plainer_way(Way, Plainer) :-
    member(Name-Plain, [replay-direct, ranges-none, entry-neg, site-called, binding-after]),
    \+ way_part(Name, Way, Plain),
    with_way_part(Name, Plain, Way, Plainer).
plainer_way(Way, Plainer) :-
    way_part(ranges, Way, ranges(When, Vars, Constraints)),
    select(_, Constraints, [First|Fewer]),
    with_way_part(ranges, ranges(When, Vars, [First|Fewer]), Way, Plainer).

smaller_case(case(F, G, [A, B], S, V), case(F, G, [One], S, V)) :-
    member(One, [A, B]).
smaller_case(case(F, G, N, S, [A, B]), case(F, G, N, S, [One])) :-
    member(One, [A, B]).
smaller_case(case(constraints, G, N, static, V), case(constraints, G, N, dynamic, V)).
smaller_case(case(F, G, N, S, Versions), case(F, G, N, S, Smaller)) :-
    select(Clauses, Versions, Fewer, Smaller),
    (   Clauses = [_|_],
        Fewer = []
    ;   generated_name(Name),
        partition(is_clause_of(Name), Clauses, [_|_], Fewer)
    ;   select(Clause, Clauses, Fewer),
        Clause \= (:- _)
    ).
smaller_case(case(datalog, G, [neg(Goal, Locals)], S, V), case(datalog, G, [neg(First, Locals)], S, V)) :-
    member(Goal, [(First, _), (First ; _), (_ ; First)]).
smaller_case(case(F, G, Negations, S, V), case(F, G, Smaller, S, V)) :-
    F \== datalog,
    select(Negation, Negations, Less, Smaller),
    smaller_scope(Negation, Less).
smaller_case(case(F, G, N, S, [Clauses]), case(F, G, N, S, [Smaller])) :-
    F \== datalog,
    select(Clause, Clauses, Lesser, Smaller),
    member(Clause-Lesser, [(Head :- Body)-(Head :- Less), (Head => Body)-(Head => Less)]),
    smaller_goal(Body, Less).

is_clause_of(Name, Clause) :-
    defines(Clause, Name).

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
        \+ memberchk(Name, [neg, neg_forall, neg_eq, neg_if, neg_truth, findall, in, ins, type_set]),
        smaller_argument(Goal, Less)
    ).

subgoals((A -> B ; C), [A, B, C], (D -> E ; F), [D, E, F]).
subgoals((A *-> B ; C), [A, B, C], (D *-> E ; F), [D, E, F]).
subgoals((A -> B), [A, B], (C -> D), [C, D]).
subgoals((A ; B), [A, B], (C ; D), [C, D]).
subgoals((A, B), [A, B], (C, D), [C, D]).
subgoals(forall(A, B), [A, B], forall(C, D), [C, D]).
subgoals(\+ A, [A], \+ B, [B]).
subgoals(once(A), [A], once(B), [B]).
subgoals(call(A), [A], call(B), [B]).
subgoals(opaquely(A), [A], opaquely(B), [B]).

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
    copy_term(Fault, fault(Kind, case(_, Pairs, Negations, Storage, Versions), Way, Tuple, Outcome)),
    pairs_keys(Pairs, Globals),
    ignore(way_part(ranges, Way, ranges(_, Globals, _))),
    numbervars(Globals-Negations, 0, _),
    Options = [quoted(true), numbervars(true), module(soak_shrinker), max_depth(30)],
    format("~q by ~W~n", [Kind, Way, Options]),
    forall(member(Negation, Negations), format("    ~W~n", [Negation, Options])),
    forall(( nth1(Version, Versions, Clauses), member(Clause, Clauses), numbervars(Clause, 0, _) ),
           format("    ~w ~d: ~W~n", [Storage, Version, Clause, Options])),
    format("    with ~W gave ~W~n", [Globals = Tuple, Options, Outcome, [max_depth(8)|Options]]).
