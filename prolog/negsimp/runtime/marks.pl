:- module(negsimp_marks,
          [ unmarked/3              % +Goal, -Locals, -Plain
          ]).
:- use_module(library(lists), [append/3]).

/** <module> Takes the `^` marks off a goal that is to be called
*/

%!  unmarked(+Goal, -Locals:list, -Plain) is det.
%
%   Locals holds `V` and `V:Type`.

unmarked(Qualified, Locals, Plain) :-
    strip_module(Qualified, Module, Goal),
    (   marked(Goal, Mark, Inner)
    ->  (   is_list(Mark)
        ->  append(Mark, Rest, Locals)
        ;   Locals = [Mark|Rest]
        ),
        unmarked(Module:Inner, Rest, Plain)
    ;   subsumes_term((_, _), Goal)
    ->  Goal = (First, Second),
        unmarked(Module:First, FirstLocals, FirstPlain),
        unmarked(Module:Second, SecondLocals, SecondPlain),
        append(FirstLocals, SecondLocals, Locals),
        Plain = (FirstPlain, SecondPlain)
    ;   Locals = [],
        Plain = Module:Goal
    ).

marked(Goal, Mark, Inner) :-
    (   subsumes_term(_^_, Goal)
    ->  Goal = Mark^Inner
    ;   subsumes_term(_:_^_, Goal),
        Goal = Var:Type^Inner,
        Mark = Var:Type
    ).
