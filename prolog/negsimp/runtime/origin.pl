:- module(negsimp_origin,
          [ new_origin/3,           % +Whole, +Globals, -Origin
            origin_whole/3,         % +Origin, -Whole, -Globals
            origin_chooser/2,       % +Origin, ?Chooser
            set_origin_chooser/2,   % +Origin, +Chooser
            add_parts/2,            % +Origin, +Count
            has_too_many_parts/1,   % +Origin
            wait_whole/1,           % +Origin
            is_waiting_whole/1,     % +Origin
            take_origin_to_show/1,  % +Origin
            note_wake_up/1,         % +Origin
            wake_ups/2              % +Origin, -Count
          ]).
:- use_module(library(terms), [term_size/2]).

/** <module> The whole negation that a delayed part came from

A part may raise an error or run long where the whole would not, so each part can fall back on its
origin. An origin is `[]` if there is none. Otherwise its fields are:

  - `whole`: the residual of the negation as it was posted.
  - `globals`: what that residual's variables stand for.
  - `chooser`: who is giving the globals their values, the `user` or the `negation` itself.
  - `growth`: Parts/Most, how many delayed parts its wake-ups have added, and how many they may.
    It is `waiting` once there were too many, and the whole waits for ground terms instead.
  - `wake_ups`: how often its parts have gone back to the core.
*/

%!  new_origin(+Whole, +Globals:list, -Origin) is det.
%!  origin_whole(+Origin, -Whole, -Globals:list) is semidet.
%!  origin_chooser(+Origin, ?Chooser:atom) is semidet.
%!  set_origin_chooser(+Origin, +Chooser:atom) is det.

new_origin(Whole, Globals, origin(Whole, Globals, user, 0/32, 0)).

origin_whole(origin(Whole, Globals, _Chooser, _Growth, _WakeUps), Whole, Globals).

origin_chooser(origin(_Whole, _Globals, Chooser, _Growth, _WakeUps), Chooser).

set_origin_chooser(Origin, Chooser) :-
    setarg(3, Origin, Chooser).

%!  add_parts(+Origin, +Count:integer) is det.
%!  has_too_many_parts(+Origin) is semidet.
%
%   Each wake-up may split each part again. The parts may only grow in number as the globals do in size.

add_parts(Origin, Count) :-
    (   Count =\= 0,
        Origin = origin(_Whole, Globals, _Chooser, Parts0/Most0, _WakeUps)
    ->  Parts is Parts0 + Count,
        (   Parts =< Most0
        ->  Most = Most0
        ;   % The attributes hold the parts themselves.
            copy_term_nat(Globals, Plain),
            term_size(Plain, Cells),
            Most is 32 + Cells
        ),
        setarg(4, Origin, Parts/Most)
    ;   true
    ).

has_too_many_parts(origin(_Whole, _Globals, _Chooser, Parts/Most, _WakeUps)) :-
    Parts > Most.

%!  wait_whole(+Origin) is det.
%!  is_waiting_whole(+Origin) is semidet.

wait_whole(Origin) :-
    setarg(4, Origin, waiting).

is_waiting_whole(origin(_Whole, _Globals, _Chooser, waiting, _WakeUps)).

%!  take_origin_to_show(+Origin) is semidet.
%
%   Succeeds once for all the parts of Origin. copy_term/3 undoes the mark afterwards.

take_origin_to_show(Origin) :-
    \+ origin_chooser(Origin, shown),
    set_origin_chooser(Origin, shown).

%!  note_wake_up(+Origin) is det.
%!  wake_ups(+Origin, -Count:integer) is semidet.

note_wake_up(Origin) :-
    (   wake_ups(Origin, Earlier)
    ->  Count is Earlier + 1,
        setarg(5, Origin, Count)
    ;   true
    ).

wake_ups(origin(_Whole, _Globals, _Chooser, _Growth, Count), Count).
