:- module(soak_ground_negation,
          [ neg/1,                  % :Goal
            neg/2,                  % :Goal, +Locals
            neg_if/3,               % :Cond, :Then, :Else
            neg_truth/2             % :Goal, ?Bit
          ]).
:- use_module(library(apply)).

/** <module> The negations in plain Prolog, for globals that are ground already

The oracle's copy of a program calls these. With a global unbound they raise
error(unsure, _), and the instance is not counted.
*/

:- meta_predicate neg(:), neg(0, +), neg_if(:, 0, 0), neg_truth(:, ?).

%!  neg(:Goal) is semidet.
%!  neg(:Goal, +Locals:list) is semidet.

neg(Module:(Locals^Goal)) :-
    neg(Module:Goal, Locals).

neg(Goal, Locals) :-
    must_be_closed(Goal, Locals),
    \+ Goal.

%!  neg_if(:Cond, :Then, :Else) is nondet.

neg_if(Module:(Locals^Cond), Then, Else) :-
    must_be_closed(Cond, Locals),
    (   Module:Cond
    *-> call(Then)
    ;   call(Else)
    ).

%!  neg_truth(:Goal, ?Bit:integer) is semidet.

neg_truth(Goal, Bit) :-
    (   nonvar(Bit),
        \+ integer(Bit)
    ->  throw(error(type_error(integer, Bit), _))
    ;   neg(Goal)
    ->  Bit = 0
    ;   Bit = 1
    ).

must_be_closed(Goal, Locals) :-
    (   maplist(var, Locals),
        term_variables(Locals-Goal, Same),
        Same == Locals
    ->  true
    ;   throw(error(unsure, _))
    ).
