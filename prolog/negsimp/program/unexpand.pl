:- module(negsimp_unexpand,
          [ written_body/2          % +Expanded, -Written
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(lists), [last/2]).
:- use_module(library(occurs), [sub_term/2]).

/** <module> Reads an expanded negation as the one that was written

It undoes `source/sites.pl`.
*/

%!  written_body(+Expanded, -Written) is det.

written_body(Goal, Written) :-
    (   var(Goal)
    ->  Written = Goal
    ;   subsumes_term((_, _), Goal),
        Goal = (First, Later),
        planned_negation(First, neg_if(Cond, Flag = true, _)),
        choice_on(Flag, Later, Then, Else, Rest)
    ->  written_body(Then, WrittenThen),
        written_body(Else, WrittenElse),
        If = negsimp:neg_if(Cond, Module:WrittenThen, Module:WrittenElse),
        Cond = Module:_,
        ( Rest == true -> Written = If ; Written = (If, WrittenRest), written_body(Rest, WrittenRest) )
    ;   planned_negation(Goal, Negation)
    ->  Written = negsimp:Negation
    ;   compound(Goal),
        compound_name_arguments(Goal, Name, Arguments),
        holds_a_plan(Goal)
    ->  maplist(written_body, Arguments, WrittenArguments),
        compound_name_arguments(Written, Name, WrittenArguments)
    ;   Written = Goal
    ).

holds_a_plan(Goal) :-
    sub_term(Part, Goal),
    Part == negsimp_1,
    !.

planned_negation(Goal, Negation) :-
    (   subsumes_term((_ -> _ ; negsimp_1:planned(_, _, _^_)), Goal)
    ->  Goal = (Test -> _ ; Call),
        comma_list(Test, Tests),
        last(Tests, Direct),
        arg(1, Call, Module),
        arg(2, Call, planned(Key, _, _)),
        ( subsumes_term((_ -> _ ; _), Direct) -> Direct = (_ -> Quick ; _) ; Quick = Direct ),
        Quick == Module:direct(Key)
    ;   subsumes_term(negsimp_1:planned(_, _, _^_), Goal),
        Call = Goal
    ),
    Call = _:planned(_, Values, Template),
    copy_term(Template, Values^Negation).

choice_on(Flag, Later, Then, Else, Rest) :-
    ( subsumes_term((_, _), Later) -> Later = (Choice, Rest) ; Choice-Rest = Later-true ),
    subsumes_term((_ == true -> _ ; _), Choice),
    Choice = (Tested == true -> Then ; Else),
    Tested == Flag.
