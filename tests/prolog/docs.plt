:- module(test_docs, []).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module(support/toplevel).

/** <module> Runs every `prolog` block of the manual

Each page gets a fresh toplevel, with library(negsimp) loaded, and its blocks run in order.
A block that starts with `?- ` is a transcript: each query, which ends at the first line
that ends in a full stop, is followed by exactly what the toplevel prints when all
answers are asked for. Any other block is program text, which must load silently.
*/

page(Page) :-
    project_file('.', Root),
    member(Pattern, ['README.md', 'docs/*.md']),
    directory_file_path(Root, Pattern, Wildcard),
    expand_file_name(Wildcard, Pages),
    member(Page, Pages).

page_lines(Page, Lines) :-
    read_file_to_string(Page, Text, [encoding(utf8)]),
    split_string(Text, "\n", "", Lines).

%   Each step is Step-Expected.
steps([], []).
steps([Line|Lines], Steps) :-
    (   Line == "```prolog"
    ->  once(append(Block, ["```"|Rest], Lines)),
        block_steps(Block, Steps, More)
    ;   Rest = Lines,
        More = Steps
    ),
    steps(Rest, More).

block_steps(Block, Steps, More) :-
    (   Block = [First|_],
        starts_query(First)
    ->  queries(Block, Steps, More)
    ;   joined(Block, Text),
        Steps = [program(Text)-"true."|More]
    ).

queries([], Steps, Steps).
queries([Prompted|Lines], [query(Query)-Expected|Steps], More) :-
    string_concat("?- ", First, Prompted),
    once(( append(Front, [Last|After], [First|Lines]), string_concat(_, ".", Last) )),
    append(Front, [Last], QueryLines),
    once(( append(Printed, Rest, After), ( Rest = [Next|_] -> starts_query(Next) ; true ) )),
    joined(QueryLines, Query),
    joined(Printed, Expected),
    queries(Rest, Steps, More).

starts_query(Line) :-
    string_concat("?- ", _, Line).

joined(Lines, Text) :-
    atomic_list_concat(Lines, '\n', Atom),
    split_string(Atom, "", " \n", [Text]).

%   Prints each step whose output is not the page's, and counts them.
mismatches(Page, Count) :-
    page_lines(Page, Lines),
    steps(Lines, Pairs),
    pairs_keys_values(Pairs, Steps, Expected),
    (   Steps == []
    ->  Count = 0
    ;   toplevel_outputs(Steps, Outputs),
        foldl(compared(Page), Steps, Expected, Outputs, 0, Count)
    ).

compared(Page, Step, Expected, Output, Count0, Count) :-
    (   Output == Expected
    ->  Count = Count0
    ;   arg(1, Step, Text),
        format(user_error, "~N~w:~n~w~n-- the page says:~n~w~n-- the toplevel prints:~n~w~n~n", [Page, Text, Expected, Output]),
        Count is Count0 + 1
    ).

link(Page, Target) :-
    page_lines(Page, Lines),
    member(Line, Lines),
    atomic_list_concat([_|Tails], '](', Line),
    member(Tail, Tails),
    split_string(Tail, ")#", "", [Target, _|_]),
    ( sub_string(Target, _, _, 0, ".md") ; sub_string(Target, _, _, 0, ".pl") ),
    \+ sub_string(Target, _, _, _, ":").

:- begin_tests(docs).

test(prints_what_the_page_says, [forall(page(Page)), Count == 0]) :-
    mismatches(Page, Count).
test(links_lead_somewhere, Broken == []) :-
    findall(Page-Target,
            ( page(Page),
              link(Page, Target),
              \+ absolute_file_name(Target, _, [relative_to(Page), access(read), file_errors(fail)])
            ),
            Broken).

:- end_tests(docs).
