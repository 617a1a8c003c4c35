:- module(negsimp_clpfd_expansion,
          [ unexpanded/2            % +Clause, -Body
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(occurs), [occurrences_of_var/3]).

/** <module> Puts back the constraints that CLP(FD) has expanded

The expansion is a tree of mode tests. Its last branch posts the constraint, and
the others say the same with Prolog's own arithmetic. A user's if-then-else may
end in such a tree, so every branch is checked.
*/

%!  unexpanded(+Clause, -Body) is det.

unexpanded(Clause, Body) :-
    Clause = (_ :- Expanded),
    unexpanded(Clause, Expanded, Body).

unexpanded(Clause, Goal, Plain) :-
    (   var(Goal)
    ->  Plain = Goal
    ;   expansion_of(Goal, Clause, Constraint)
    ->  Plain = clpfd:Constraint
    ;   Goal =.. [Control|Goals],
        memberchk(Control-Goals, [(',')-[_,_], (;)-[_,_], (->)-[_,_], (*->)-[_,_], (\+)-[_]])
    ->  maplist(unexpanded(Clause), Goals, Plains),
        Plain =.. [Control|Plains]
    ;   Plain = Goal
    ).

expansion_of(Goal, Clause, Constraint) :-
    ( subsumes_term((_ -> _ ; _), Goal) ; subsumes_term(clpfd:_, Goal) ),
    last_branch(Goal, Last),
    Scope = within(Goal, Clause),
    unnamed(Last, Scope, Posted),
    subsumes_term(clpfd:_, Posted),
    relation(Posted, Constraint),
    states(Goal, Scope, Constraint).

last_branch(Goal, Last) :-
    (   subsumes_term((_ -> _ ; _), Goal)
    ->  arg(2, Goal, Else),
        last_branch(Else, Last)
    ;   Last = Goal
    ).

%   A branch may first give a name to the value of one side.
unnamed(Branch, Scope, Goal) :-
    nonvar(Branch),
    (   Branch = (Naming, Named)
    ->  naming(Naming, Name, Value),
        is_temporary(Name, Scope),
        subsumes_term(clpfd:_, Named),
        Named = clpfd:Call,
        compound(Call),
        compound_name_arguments(Call, Relation, Sides),
        maplist(replaced(Name, Value), Sides, Plain),
        compound_name_arguments(Unnamed, Relation, Plain),
        Goal = clpfd:Unnamed
    ;   Goal = Branch
    ).

naming(Goal, Name, Value) :-
    (   subsumes_term((_ -> _ ; _), Goal)
    ->  Goal = (_ -> Quick ; Naming),
        subsumes_term(_ is powm(_, _, _), Quick)
    ;   Naming = Goal
    ),
    nonvar(Naming),
    ( Naming = (Name is Value) ; Naming = (Name = Value) ),
    !.

is_temporary(Name, within(Goal, Clause)) :-
    var(Name),
    occurrences_of_var(Name, Goal, Count),
    occurrences_of_var(Name, Clause, Count).

replaced(Name, Value, Side, Plain) :-
    (   Side == Name
    ->  Plain = Value
    ;   Plain = Side
    ).

states(Goal, Scope, Constraint) :-
    (   subsumes_term((_ -> _ is powm(_, _, _) ; _), Goal)
    ->  arg(2, Goal, General),
        states(General, Scope, Constraint)
    ;   subsumes_term((_ -> _ ; _), Goal)
    ->  Goal = (Test -> Then ; Else),
        is_mode_test(Test),
        states(Then, Scope, Constraint),
        states(Else, Scope, Constraint)
    ;   unnamed(Goal, Scope, Branch),
        relation(Branch, Stated),
        is_the_same(Stated, Constraint)
    ).

relation(clpfd:Call, Constraint) :-
    compound(Call),
    compound_name_arguments(Call, Internal, [Left, Right]),
    memberchk(Internal-Name, [clpfd_equal-(#=), clpfd_geq-(#>=), clpfd_in-(in)]),
    Constraint =.. [Name, Left, Right].
relation(Left =:= Right, #=(Left, Right)).
relation(Left is Right, #=(Left, Right)).
relation(Left = Right, #=(Left, Right)) :-
    \+ compound(Left),
    \+ compound(Right).
relation(Left >= Right, #>=(Left, Right)).
relation(between(Low, High, Var), in(Var, '..'(Low, High))).

is_the_same(Stated, Constraint) :-
    Stated =.. [Name|StatedSides],
    Constraint =.. [Name|Sides],
    maplist(as_compiled, StatedSides, [Left, Right]),
    maplist(as_compiled, Sides, Compiled),
    (   Compiled == [Left, Right]
    ->  true
    ;   Name == (#=),
        Compiled == [Right, Left]
    ).

%   One form for all the ways in which the expansion and the compiler write an expression.
as_compiled(Expression, Form) :-
    (   \+ compound(Expression)
    ->  Form = Expression
    ;   ( Expression = #(Inner) ; Expression = ?(Inner) )
    ->  Form = Inner
    ;   Expression = A div B
    ->  as_compiled((A - (A mod B)) // B, Form)
    ;   compound_name_arguments(Expression, Name, Arguments),
        maplist(as_compiled, Arguments, Forms),
        compound_name_arguments(Written, Name, Forms),
        folded(Written, Forms, Form)
    ).

folded(Written, Arguments, Form) :-
    (   maplist(integer, Arguments),
        catch(Value is Written, error(_, _), fail)
    ->  Form = Value
    ;   Written = A - Constant,
        integer(Constant)
    ->  Negated is -Constant,
        Form = A + Negated
    ;   Written = Constant + A,
        integer(Constant)
    ->  Form = A + Constant
    ;   Form = Written
    ).

%   It asks what is bound, and then perhaps whether an operation is defined.
is_mode_test(Test) :-
    compound(Test),
    (   Test = (First, Second)
    ->  is_mode_test(First),
        is_plain_test(Second)
    ;   ( Test = integer(_) ; Test = var(_) )
    ),
    !.

is_plain_test(Test) :-
    compound(Test),
    (   ( Test = (First, Second) ; Test = (First ; Second) )
    ->  is_plain_test(First),
        is_plain_test(Second)
    ;   compound_name_arity(Test, Name, _),
        memberchk(Name, [integer, =:=, =\=, >=, >])
    ).
