:- module(negsimp_own_choice,
          [ as_own_choice/1,        % :Goal
            false_on_error/1,       % :Goal
            losing_errors/2,        % +AreLost, :Goal
            are_errors_lost/0,
            is_no_verdict/1         % +Formal
          ]).

/** <module> Values that the library gives a variable, whose errors the user must not get
*/

:- meta_predicate as_own_choice(0), false_on_error(0), losing_errors(+, 0).

%!  as_own_choice(:Goal) is semidet.
%
%   If a negation that Goal wakes raises an error, Goal runs again, and the atom that raises counts as false.

as_own_choice(Goal) :-
    catch(Goal, error(Formal, Context),
          ( is_no_verdict(Formal) -> throw(error(Formal, Context)) ; losing_errors(true, Goal) )).

%!  false_on_error(:Goal) is nondet.

false_on_error(Goal) :-
    catch(Goal, error(Formal, Context), ( is_no_verdict(Formal), throw(error(Formal, Context)) )).

%!  losing_errors(+AreLost:boolean, :Goal) is semidet.
%!  are_errors_lost is semidet.

losing_errors(AreLost, Goal) :-
    ( are_errors_lost -> Before = true ; Before = false ),
    b_setval(negsimp_errors_lost, AreLost),
    call(Goal),
    b_setval(negsimp_errors_lost, Before).

are_errors_lost :-
    nb_current(negsimp_errors_lost, true).

%!  is_no_verdict(+Formal) is semidet.
%
%   The error says nothing of the atom's truth, so it is never lost.

is_no_verdict(undecided(_)).
is_no_verdict(resource_error(_)).
