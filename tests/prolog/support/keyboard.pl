:- module(keyboard, []).
:- use_module(library(prolog_wrap)).

/** <module> Makes a toplevel that reads a file behave as one at a terminal

It presses `;` after every answer. Only a process started with this file as its script is changed.
*/

:- initialization(sit_down).

sit_down :-
    module_property(keyboard, file(Here)),
    (   current_prolog_flag(associated_file, Here)
    ->  wrap_predicate(system:get_single_char(Key), keyboard, _, ( Key = 0';, write(;) )),
        set_prolog_flag(debug_on_error, false),
        set_prolog_flag(backtrace, false),
        forall(member(Stream, [user_input, user_output, user_error]), set_stream(Stream, encoding(utf8))),
        asserta(( user:message_hook(unhandled_exception(Error), error, _) :- print_message(error, Error) ))
    ;   true
    ).
