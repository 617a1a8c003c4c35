:- module(test_examples, []).
:- use_module(library(plunit)).
:- use_module('../../examples/paper', []).
:- use_module('../../examples/access', []).
:- use_module('../../examples/typecheck', []).
:- use_module('../../examples/schedule', []).
:- use_module('../../examples/packages', []).

/** <module> The programs in examples/. The oracles are ground runs with `\+`, and brute force.
*/

printed(Module, Text) :-
    with_output_to(string(Text), Module:main).

%   What the demo prints in answer to the query whose title starts so.
demo_answer(Text, Title, Answer) :-
    atomic_list_concat(Sections, '\n\n', Text),
    member(Section, Sections),
    atom_concat('% ', Titled, Section),
    atom_concat(Title, _, Titled),
    atomic_list_concat([_, _, Answer], '.\n', Section),
    !.

brute_force_schedule(Tasks) :-
    findall(Name, example_schedule:job(Name, _, _, _), Names),
    maplist(placed, Names, Tasks),
    forall(example_schedule:precedes(First, Second),
           ( memberchk(task(First, Start, Hours), Tasks), memberchk(task(Second, Later, _), Tasks), Start + Hours =< Later )),
    findall(Hour, ( member(task(_, Start, Hours), Tasks), Last is Start + Hours - 1, between(Start, Last, Hour) ), Busy),
    is_set(Busy).

placed(Name, task(Name, Start, Hours)) :-
    example_schedule:job(Name, Hours, Earliest, Deadline),
    Latest is Deadline - Hours,
    between(Earliest, Latest, Start).

:- begin_tests(examples).

test(the_demo_answers_every_query) :-
    printed(example_paper, Text),
    forall(example_paper:example(Title, _), demo_answer(Text, Title, _)),
    forall(( example_paper:example(Title, _), sub_string(Title, _, _, _, "this fails") ), demo_answer(Text, Title, 'false.')),
    forall(member(Title, ['Roots', 'The same', 'Circle']),
           ( demo_answer(Text, Title, Answer), Answer \== 'false.', \+ sub_atom(Answer, _, _, _, 'neg(') )).
test(the_demo_opens_with_everyday_queries, Answers == ['Drink = water.', 'Bay = bay2 ;\nBay = bay4.', 'Start in 0..5\\/12..20.']) :-
    printed(example_paper, Text),
    findall(Answer, ( limit(3, example_paper:example(Title, _)), demo_answer(Text, Title, Answer) ), Answers).
test(access_agrees_with_ground_requests, forall(( example_access:role(User, _), member(Action, [read, write, delete]) ))) :-
    findall(Resource, ( example_access:resource(Resource), example_access:naively_allowed(User, Action, Resource) ), Found),
    sort(Found, Expected),
    example_access:permitted(allowed, User, Action, Expected).
test(access_shows_what_is_lost) :-
    printed(example_access, Text),
    once(sub_string(Text, _, _, _, "cy write?\n  with neg: [page(home),page(payroll)]\n  with \\+:  []\n")).
test(typecheck, Types == [[string]-[string], [int]-[int], [string]-[]]) :-
    findall(Right-Wrong,
            ( example_typecheck:program(Program),
              findall(Type, example_typecheck:type(neg, [], Program, Type), Right),
              findall(Type, example_typecheck:type(\+, [], Program, Type), Wrong)
            ),
            Types).
test(typecheck_shows_what_is_lost) :-
    printed(example_typecheck, Text),
    string_concat(_, "with neg: [string]\n  with \\+:  []\n", Text).
test(schedule_finds_just_the_valid_ones, Found == Expected) :-
    findall(Tasks, example_schedule:schedule(Tasks), Found),
    findall(Tasks, brute_force_schedule(Tasks), Expected),
    Found = [_|_].
test(schedule_prints_its_count) :-
    aggregate_all(count, brute_force_schedule(_), Count),
    printed(example_schedule, Text),
    format(string(Start), "There are ~d schedules.", [Count]),
    string_concat(Start, _, Text).
test(packages, Lines == [ "Nothing needs: [codecs,player,plugins]",
                          "Removing editor frees: [dictionary,editor,spellcheck]",
                          "Removing mailer frees: [mailer,tls]",
                          ""
                        ]) :-
    printed(example_packages, Text),
    split_string(Text, "\n", "", Lines).

:- end_tests(examples).
