:- module(negsimp_debug_worker,
          [ with_worker/2,          % -Worker, :Goal
            in_worker/3             % +Worker, +Seconds, :Goal
          ]).
:- use_module(library(lists)).
:- use_module(library(apply), [maplist/2]).

/** <module> Runs goals that may never return, in a thread that can be left behind

No limit within one thread stops a loop that catches every exception, or a foreign call
that ignores signals. The worker starts with copies of the caller's global variables and
thread-local clauses, has no input, and drops its output.
*/

:- meta_predicate
    with_worker(-, 0),
    in_worker(+, +, 0).

%!  with_worker(-Worker, :Goal) is semidet.
%
%   Calls Goal once, while Worker exists.

with_worker(Worker, Goal) :-
    findall(Step, inherited(Step), Steps),
    setup_call_cleanup(start(Steps, Worker), once(Goal), stop(Worker)).

inherited(nb_setval(Key, Value)) :-
    nb_current(Key, Value),
    \+ sub_atom(Key, 0, _, _, $).
inherited(assertz(Module:(Head :- Body))) :-
    module_property(Module, class(user)),
    current_predicate(_, Module:Head),
    predicate_property(Module:Head, thread_local),
    \+ predicate_property(Module:Head, imported_from(_)),
    clause(Module:Head, Body).

start(Steps, worker(Thread, Replies, idle)) :-
    message_queue_create(Replies),
    thread_create(work(Steps, Replies), Thread, []).

stop(worker(Thread, Replies, State)) :-
    message_queue_destroy(Replies),
    (   State == idle
    ->  thread_send_message(Thread, negsimp_request(stop)),
        thread_join(Thread, _)
    ;   abort_ball(Ball),
        catch(thread_signal(Thread, throw(Ball)), error(existence_error(_, _), _), true),
        thread_detach(Thread)
    ).

% catch/3 throws this ball again after its recovery. abort/0 would also drop the user's pending input.
abort_ball(Ball) :-
    (   current_prolog_flag(version, Version),
        Version < 90312
    ->  Ball = '$aborted'
    ;   Ball = unwind(abort)
    ).

work(Steps, Replies) :-
    maplist(call, Steps),
    setup_call_cleanup(
        ( open_string("", Empty), open_null_stream(Null) ),
        ( set_prolog_IO(Empty, Null, Null), serve(Replies) ),
        forall(member(Stream, [Empty, Null]), close(Stream, [force(true)]))).

serve(Replies) :-
    thread_get_message(negsimp_request(Request)),
    (   Request = call(Goal)
    ->  catch(( Goal -> Reply = true(Goal) ; Reply = false ), Ball, Reply = raised(Ball)),
        % The queue is gone if the caller has stopped waiting.
        (   catch(thread_send_message(Replies, Reply), error(existence_error(_, _), _), fail)
        ->  serve(Replies)
        ;   true
        )
    ;   true
    ).

%!  in_worker(+Worker, +Seconds:number, :Goal) is semidet.
%
%   As once(Goal), but it also fails after Seconds. Worker is then of no further use.

in_worker(Worker, Seconds, Goal) :-
    Worker = worker(Thread, Replies, _),
    nb_setarg(3, Worker, busy),
    thread_send_message(Thread, negsimp_request(call(Goal))),
    thread_get_message(Replies, Reply, [timeout(Seconds)]),
    nb_setarg(3, Worker, idle),
    (   Reply = raised(Ball)
    ->  throw(Ball)
    ;   Reply = true(Goal)
    ).
