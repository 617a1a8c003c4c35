% The predicates that a decision knows beyond its built-ins. A program's own definitions come first.
% Each has the solutions of its namesake in SWI-Prolog, in the same order: tests/c/decisions.plt compares them.
% This is data for the engine, not a file for SWI-Prolog to load. A name that starts with $ is private.

% Control

once(Goal) :- call(Goal), !.
ignore(Goal) :- ( call(Goal) -> true ; true ).
forall(Condition, Action) :- \+ ( Condition, \+ Action ).
apply(Closure, Arguments) :- Goal =.. [call, Closure|Arguments], call(Goal).
repeat.
repeat :- repeat.
A \= B :- \+ A = B.
phrase(Body, List) :- phrase(Body, List, []).

neg_if(Condition, Then, Else) :- ( call(Condition), call(Then) ; neg(Condition), call(Else) ).
neg_truth(Goal, Truth) :- ( neg(Goal), Truth = 0 ; neg(neg(Goal)), Truth = 1 ).

freeze(Var, Goal) :- ( var(Var) -> '$wait'(Var, freeze(Var, Goal)) ; call(Goal) ).
when(Condition, Goal) :- ( '$met'(Condition) -> call(Goal) ; '$wait'(Condition, when(Condition, Goal)) ).
'$met'(Condition) :- var(Condition), instantiation_error(Condition).
'$met'((A, B)) :- !, '$met'(A), '$met'(B).
'$met'((A ; B)) :- !, ( '$met'(A) ; '$met'(B) ).
'$met'(Test) :- ( Test = nonvar(_) ; Test = ground(_) ; Test = ?=(_, _) ), !, call(Test).
'$met'(Other) :- domain_error(when_condition, Other).

'>>'(Parameters, Body) :- '$lambda'(Parameters, Body, []).
'>>'(Parameters, Body, A) :- '$lambda'(Parameters, Body, [A]).
'>>'(Parameters, Body, A, B) :- '$lambda'(Parameters, Body, [A, B]).
'>>'(Parameters, Body, A, B, C) :- '$lambda'(Parameters, Body, [A, B, C]).
'>>'(Parameters, Body, A, B, C, D) :- '$lambda'(Parameters, Body, [A, B, C, D]).
'>>'(Parameters, Body, A, B, C, D, E) :- '$lambda'(Parameters, Body, [A, B, C, D, E]).
'$lambda'(Head, Body, Arguments) :-
    ( nonvar(Head), Head = Shared/Parameters -> true ; Shared = [], Parameters = Head ),
    must_be(list, Parameters),
    copy_term(Shared-Parameters-Body, Shared-Own-Goal),
    ( append(Own, Extra, Arguments) *-> apply(Goal, Extra) ; same_length(Own, Arguments) -> fail ; '$surplus'(Own, Arguments) ).
'$surplus'(Parameters, Arguments) :-
    length(Parameters, Wanted), length(Arguments, Given), Wanted > Given, domain_error(lambda_parameters, Parameters).

% Errors

type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).
domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).
existence_error(Kind, Culprit) :- throw(error(existence_error(Kind, Culprit), _)).
instantiation_error(_) :- throw(error(instantiation_error, _)).

must_be(Type, Term) :-
    (   is_of_type(Type, Term) -> true
    ;   Type == var -> throw(error(uninstantiation_error(Term), _))
    ;   ( Type == ground ; '$cells'(Term, _, End), var(End), ( Type == list ; var(Term) ) ) -> instantiation_error(Term)
    ;   memberchk(Type, [nonneg, positive_integer]), \+ integer(Term) -> type_error(integer, Term)
    ;   Type == boolean -> type_error(bool, Term)
    ;   type_error(Type, Term)
    ).
is_of_type(list, Term) :- !, is_list(Term).
is_of_type(nonneg, Term) :- !, integer(Term), Term >= 0.
is_of_type(positive_integer, Term) :- !, integer(Term), Term > 0.
is_of_type(boolean, Term) :- !, ( Term == true ; Term == false ), !.
is_of_type(Type, Term) :-
    (   memberchk(Type, [var, nonvar, ground, atom, atomic, callable, compound, number, integer, float, rational, string])
    ->  call(Type, Term)
    ;   '$unsupported'(is_of_type(Type, Term))
    ).

% Terms

arg(Place, Term, Argument) :-
    must_be(compound, Term),
    ( var(Place) -> functor(Term, _, Arity), between(1, Arity, Place) ; true ),
    '$arg'(Place, Term, Argument).
copy_term(Term, Copy) :- '$copy'(Term, Made-Constraints), call(Constraints), Copy = Made.
compound_name_arguments(Term, Name, Arguments) :- '$with_arguments'(Term, Arguments), Term =.. [Name|Arguments].
compound_name_arity(Term, Name, Arity) :- '$with_arguments'(Term, Arity), functor(Term, Name, Arity).
'$with_arguments'(Term, Given) :-
    (   nonvar(Term) -> must_be(compound, Term)
    ;   ( Given == [] ; Given == 0 ) -> '$unsupported'(compound_with_no_arguments)
    ;   true
    ).
subsumes_term(General, Specific) :-
    \+ \+ ( term_variables(Specific, Before), General = Specific, term_variables(Before, After), Before == After ).
?=(A, B) :- ( A == B -> true ; A \= B ).

succ(Before, After) :-
    (   nonvar(Before) -> '$natural'(Before), ( var(After) -> true ; '$natural'(After) ), After is Before + 1
    ;   '$natural'(After), After > 0, Before is After - 1
    ).
'$natural'(N) :- must_be(integer, N), ( N >= 0 -> true ; domain_error(not_less_than_zero, N) ).
plus(A, B, Sum) :- ( var(Sum) -> Sum is A + B ; var(B) -> B is Sum - A ; var(A) -> A is Sum - B ; Sum =:= A + B ).

% All solutions

findall(Template, Goal, List) :- findall(Template, Goal, List, []).

bagof(Template, Marked, Bag) :-
    '$unmarked'(Marked, Goal, Template, Bound),
    term_variables(Bound, Locals),
    term_variables(Locals-Goal, All),
    append(Locals, Free, All),
    findall(Free-Template, Goal, Pairs),
    maplist('$with_shared_variables'(_), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    member(Free-Bag, Groups).
'$unmarked'(Marked, Goal, Bound, AllBound) :-
    (   nonvar(Marked), Marked = Marks^Inner -> '$unmarked'(Inner, Goal, Marks-Bound, AllBound)
    ;   Goal = Marked, AllBound = Bound
    ).
% Makes the keys that are variants of each other equal.
'$with_shared_variables'(Shared, Key-_) :- term_variables(Key, Variables), append(Variables, _, Shared).
setof(Template, Goal, Set) :- bagof(Template, Goal, Bag), sort(Bag, Set).

aggregate_all(What, _, _) :- var(What), instantiation_error(What).
aggregate_all(count, Goal, Count) :- !, findall(x, Goal, All), length(All, Count).
aggregate_all(sum(Term), Goal, Sum) :- !, findall(Term, Goal, All), sum_list(All, Sum).
aggregate_all(bag(Term), Goal, Bag) :- !, findall(Term, Goal, Bag).
aggregate_all(set(Term), Goal, Set) :- !, findall(Term, Goal, All), sort(All, Set).
aggregate_all(max(Term), Goal, Most) :- !, '$numbers'(Term, Goal, All), max_list(All, Most).
aggregate_all(min(Term), Goal, Least) :- !, '$numbers'(Term, Goal, All), min_list(All, Least).
aggregate_all(max(Term, With), Goal, Best) :- !, '$best'(@>=, Term, With, Goal, Value-Witness), Best = max(Value, Witness).
aggregate_all(min(Term, With), Goal, Best) :- !, '$best'(@=<, Term, With, Goal, Value-Witness), Best = min(Value, Witness).
aggregate_all(What, _, _) :- '$unsupported'(aggregate_all(What)).
aggregate(What, Goal, Result) :-
    term_variables(What, Template), bagof(Template, Goal, Bag), aggregate_all(What, member(Template, Bag), Result).
'$numbers'(Term, Goal, All) :- findall(Term, Goal, All), '$all_numbers'(All).
'$all_numbers'(All) :- ( member(Other, All), \+ number(Other) -> '$unsupported'(aggregate_all(Other)) ; true ).
'$best'(Order, Term, With, Goal, Best) :-
    findall(Term-With, Goal, Pairs), pairs_keys(Pairs, Keys), '$all_numbers'(Keys), sort(1, Order, Pairs, [Best|_]).

% Lists

is_list(List) :- '$cells'(List, _, End), End == [].
length(List, Length) :-
    ( var(Length) -> true ; must_be(integer, Length) ),
    '$cells'(List, Known, End),
    (   End == [] -> Length = Known
    ;   nonvar(End) -> type_error(list, List)
    ;   integer(Length), Length < 0 -> domain_error(not_less_than_zero, Length)
    ;   between(Known, inf, Length), More is Length - Known, functor(Cells, cells, More), Cells =.. [_|End]
    ).
proper_length(List, Length) :- is_list(List), length(List, Length).
same_length([], []).
same_length([_|As], [_|Bs]) :- same_length(As, Bs).

member(X, [X|_]).
member(X, [_|Rest]) :- member(X, Rest).
memberchk(X, List) :- member(X, List), !.
append([], List, List).
append([X|Front], Back, [X|Whole]) :- append(Front, Back, Whole).
append(Lists, Whole) :- must_be(list, Lists), '$joined'(Lists, Whole).
'$joined'([], []).
'$joined'([List|Lists], Whole) :- append(List, Rest, Whole), '$joined'(Lists, Rest).
prefix(Front, Whole) :- append(Front, _, Whole).
last([X], X).
last([_, Next|Rest], X) :- last([Next|Rest], X).
nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|Rest]) :- nextto(X, Y, Rest).
reverse(List, Reversed) :- '$reversed'(List, Reversed, [], Reversed).
% The second argument only counts the cells, so that the call ends whichever list is given.
'$reversed'([], [], Reversed, Reversed).
'$reversed'([X|Rest], [_|Cells], Seen, Reversed) :- '$reversed'(Rest, Cells, [X|Seen], Reversed).

select(X, [X|Rest], Rest).
select(X, [Kept|List], [Kept|Rest]) :- select(X, List, Rest).
selectchk(X, List, Rest) :- select(X, List, Found), !, Rest = Found.
select(X, [X|Rest], Y, [Y|Rest]).
select(X, [Kept|Xs], Y, [Kept|Ys]) :- select(X, Xs, Y, Ys).
permutation(List, Permuted) :- same_length(List, Permuted), '$permuted'(List, Permuted).
'$permuted'([], []).
'$permuted'(List, [X|Permuted]) :- select(X, List, Rest), '$permuted'(Rest, Permuted).

nth0(Index, List, X) :- '$nth'(0, Index, List, X, _).
nth1(Index, List, X) :- '$nth'(1, Index, List, X, _).
nth0(Index, List, X, Rest) :- '$nth'(0, Index, List, X, Rest).
nth1(Index, List, X, Rest) :- '$nth'(1, Index, List, X, Rest).
'$nth'(First, Index, List, X, Rest) :-
    (   var(Index) -> '$any_place'(List, X, Rest, First, Index)
    ;   must_be(integer, Index), Index >= First, Skipped is Index - First, '$at_place'(Skipped, List, X, Rest)
    ).
'$any_place'([X|Rest], X, Rest, Index, Index).
'$any_place'([Kept|List], X, [Kept|Rest], Here, Index) :- Next is Here + 1, '$any_place'(List, X, Rest, Next, Index).
'$at_place'(0, List, X, Rest) :- !, List = [X|Rest].
'$at_place'(Count, [Kept|List], X, [Kept|Rest]) :- Fewer is Count - 1, '$at_place'(Fewer, List, X, Rest).

numlist(Low, High, List) :- must_be(integer, High), findall(N, between(Low, High, N), [First|Rest]), List = [First|Rest].
sum_list(List, Sum) :- foldl('$evaluated'(+), List, 0, Sum).
sumlist(List, Sum) :- sum_list(List, Sum).
max_list([First|Rest], Most) :- foldl('$evaluated'(max), Rest, First, Most).
min_list([First|Rest], Least) :- foldl('$evaluated'(min), Rest, First, Least).
'$evaluated'(Function, X, Before, After) :- Expression =.. [Function, Before, X], After is Expression.
max_member(Most, List) :- sort(0, @>=, List, [Most|_]).
min_member(Least, List) :- msort(List, [Least|_]).

flatten(Nested, Flat) :- '$leaves'(Nested, Leaves, []), Flat = Leaves.
'$leaves'(Term, Leaves, Rest) :-
    (   Term == [] -> Leaves = Rest
    ;   nonvar(Term), Term = [Head|Tail] -> '$leaves'(Head, Leaves, Middle), '$leaves'(Tail, Middle, Rest)
    ;   Leaves = [Term|Rest]
    ).

delete(List, X, Rest) :- exclude('$unifiable'(X), List, Rest).
'$unifiable'(A, B) :- \+ A \= B.
subtract(List, Removed, Rest) :- exclude('$among'(Removed), List, Rest).
intersection(List, Other, Common) :- include('$among'(Other), List, Common).
union(List, Other, Both) :- subtract(List, Other, Own), append(Own, Other, Both).
subset(Part, Whole) :- maplist('$among'(Whole), Part).
'$among'(List, X) :- memberchk(X, List).
is_set(List) :- is_list(List), sort(List, Sorted), same_length(List, Sorted).
list_to_set(List, Set) :-
    must_be(list, List), foldl('$numbered', List, Pairs, 0, _),
    sort(1, @<, Pairs, Firsts), sort(2, @<, Firsts, InOrder), pairs_keys(InOrder, Set).
'$numbered'(X, X-Place, Place, Next) :- Next is Place + 1.

% Sorting

sort(List, Sorted) :- sort(0, @<, List, Sorted).
msort(List, Sorted) :- sort(0, @=<, List, Sorted).
keysort(Pairs, Sorted) :- must_be(list, Pairs), maplist('$pair', Pairs), sort(1, @=<, Pairs, Sorted).
'$pair'(Term) :- must_be(nonvar, Term), ( Term = _-_ -> true ; type_error(pair, Term) ).
predsort(Compare, List, Sorted) :-
    length(List, Length),
    (   Length < 2 -> Sorted = List
    ;   Half is Length // 2, length(Front, Half), append(Front, Back, List),
        predsort(Compare, Front, Left), predsort(Compare, Back, Right), '$merged'(Left, Right, Compare, Merged)
    ->  Sorted = Merged
    ).
'$merged'([], Right, _, Right) :- !.
'$merged'(Left, [], _, Left) :- !.
'$merged'([A|As], [B|Bs], Compare, Merged) :-
    call(Compare, Order, A, B),
    (   Order = (<) -> Merged = [A|Rest], '$merged'(As, [B|Bs], Compare, Rest)
    ;   Order = (>) -> Merged = [B|Rest], '$merged'([A|As], Bs, Compare, Rest)
    ;   Order = (=), '$merged'([A|As], Bs, Compare, Merged)
    ).

list_to_ord_set(List, Set) :- sort(List, Set).
ord_memberchk(X, Set) :- member(Y, Set), X == Y, !.
'$in_set'(Set, X) :- ord_memberchk(X, Set).
ord_subset(Part, Whole) :- maplist('$in_set'(Whole), Part).
ord_union(A, B, Union) :- append(A, B, Both), sort(Both, Union).
ord_intersection(A, B, Common) :- include('$in_set'(B), A, Common).
ord_subtract(A, B, Rest) :- exclude('$in_set'(B), A, Rest).
ord_add_element(Set, X, Larger) :- sort([X|Set], Larger).
ord_del_element(Set, X, Smaller) :- ord_subtract(Set, [X], Smaller).

pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- pairs_keys_values(Pairs, Keys, Values).
pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).
map_list_to_pairs(Goal, Values, Pairs) :- maplist(Goal, Values, Keys), pairs_keys_values(Pairs, Keys, Values).
transpose_pairs(Pairs, Sorted) :-
    pairs_keys_values(Pairs, Keys, Values), pairs_keys_values(Flipped, Values, Keys), keysort(Flipped, Sorted).
clumped(List, Counted) :-
    pairs_keys(Pairs, List), group_pairs_by_key(Pairs, Groups),
    pairs_keys_values(Groups, Keys, Runs), maplist(length, Runs, Counts), pairs_keys_values(Counted, Keys, Counts).
group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    '$run_of'(Key, Pairs, Values, Rest), group_pairs_by_key(Rest, Groups).
'$run_of'(Key, Pairs, Values, Rest) :-
    (   Pairs = [Next-Value|More], Next == Key -> Values = [Value|Others], '$run_of'(Key, More, Others, Rest)
    ;   Values = [], Rest = Pairs
    ).

% Closures over lists

maplist(_, []).
maplist(Goal, [A|As]) :- call(Goal, A), maplist(Goal, As).
maplist(_, [], []).
maplist(Goal, [A|As], [B|Bs]) :- call(Goal, A, B), maplist(Goal, As, Bs).
maplist(_, [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs]) :- call(Goal, A, B, C), maplist(Goal, As, Bs, Cs).
maplist(_, [], [], [], []).
maplist(Goal, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(Goal, A, B, C, D), maplist(Goal, As, Bs, Cs, Ds).
foldl(_, [], State, State).
foldl(Goal, [A|As], Before, After) :- call(Goal, A, Before, Next), foldl(Goal, As, Next, After).
foldl(_, [], [], State, State).
foldl(Goal, [A|As], [B|Bs], Before, After) :- call(Goal, A, B, Before, Next), foldl(Goal, As, Bs, Next, After).
partition(_, [], [], []).
partition(Test, [X|Xs], In, Out) :-
    ( call(Test, X) -> In = [X|Ins], Out = Outs ; In = Ins, Out = [X|Outs] ), partition(Test, Xs, Ins, Outs).
include(Test, List, In) :- partition(Test, List, In, _).
exclude(Test, List, Out) :- partition(Test, List, _, Out).
convlist(_, [], []).
convlist(Goal, [A|As], Bs) :- ( call(Goal, A, B) -> Bs = [B|Rest] ; Bs = Rest ), convlist(Goal, As, Rest).

% Text

atom_codes(Atom, Codes) :- '$converted'(atom, Atom, codes, Codes).
atom_chars(Atom, Chars) :- '$converted'(atom, Atom, chars, Chars).
atom_string(Atom, String) :- '$converted'(atom, Atom, string, String).
string_codes(String, Codes) :- '$converted'(string, String, codes, Codes).
string_chars(String, Chars) :- '$converted'(string, String, chars, Chars).
string_to_atom(String, Atom) :- '$converted'(string, String, atom, Atom).
'$converted'(LeftKind, Left, RightKind, Right) :-
    (   var(Left) -> '$listed'(Right, Text), '$text'(LeftKind, [Text], Left)
    ;   ground(Right) -> '$listed'(Right, Text), '$text'(atom, [Text], Same), '$text'(atom, [Left], Same)
    ;   '$text'(RightKind, [Left], Right)
    ).
'$listed'(Given, Text) :- ( Given == [] -> Text = '' ; Text = Given ).
char_code(Char, Code) :- ( var(Char) -> must_be(integer, Code), atom_codes(Char, [Code]) ; atom_codes(Char, [Own]), Code = Own ).
number_codes(Number, Codes) :- '$numeral'(Number, codes, Codes).
number_chars(Number, Chars) :- '$numeral'(Number, chars, Chars).
'$numeral'(Number, Kind, List) :-
    (   \+ ground(List) -> must_be(number, Number), '$text'(Kind, [Number], List)
    ;   '$text'(chars, [List], Chars), append(Layout, Digits, Chars), '$number'(Digits, Read), subset(Layout, [' ', '\t', '\n'])
    ->  Number = Read
    ;   throw(error(syntax_error(illegal_number), _))
    ).
atom_number(Atom, Number) :-
    (   var(Atom) -> must_be(number, Number), '$text'(atom, [Number], Atom)
    ;   ( atom(Atom) ; string(Atom) ) -> '$number'(Atom, Number)
    ;   type_error(atom, Atom)
    ).
atom_length(Text, Length) :-
    must_be(atomic, Text), ( var(Length) -> true ; '$natural'(Length) ), '$text'(codes, [Text], Codes), length(Codes, Length).
string_length(Text, Length) :- atom_length(Text, Length).

atom_concat(Front, Back, Whole) :- '$concatenated'(atom, Front, Back, Whole).
string_concat(Front, Back, Whole) :- '$concatenated'(string, Front, Back, Whole).
'$concatenated'(Kind, Front, Back, Whole) :-
    (   nonvar(Front), nonvar(Back) -> '$text'(atom, [Front, Back], Text), '$same_text'(Kind, Text, Whole)
    ;   '$part'(Kind, Whole, 0, Length, After, Front), '$part'(Kind, Whole, Length, After, 0, Back)
    ).
'$same_text'(Kind, Atom, Text) :- ( var(Text) -> '$text'(Kind, [Atom], Text) ; '$text'(atom, [Text], Atom) ).
sub_atom(Whole, Before, Length, After, Part) :- '$part'(atom, Whole, Before, Length, After, Part).
sub_string(Whole, Before, Length, After, Part) :- '$part'(string, Whole, Before, Length, After, Part).
'$part'(Kind, Whole, Before, Length, After, Part) :-
    atom_length(Whole, Size),
    ( nonvar(Part) -> atom_length(Part, Length) ; true ),
    ( var(Before), nonvar(Length), nonvar(After) -> Before is Size - Length - After ; true ),
    between(0, Size, Before),
    Room is Size - Before,
    ( var(Length), nonvar(After) -> Length is Room - After ; true ),
    between(0, Room, Length),
    After is Room - Length,
    '$slice'(Whole, Before, Length, Slice),
    '$same_text'(Kind, Slice, Part).
atomic_list_concat(Parts, Whole) :- atomic_list_concat(Parts, '', Whole).
atomic_list_concat(Parts, Separator, Whole) :-
    (   ground(Parts) -> maplist(must_be(atomic), Parts), '$separated'(Parts, Separator, Pieces),
        '$text'(atom, Pieces, Text), '$same_text'(atom, Text, Whole)
    ;   atom_length(Separator, 0) -> instantiation_error(Parts)
    ;   '$split'(Whole, Separator, Pieces), maplist('$same_text'(atom), Pieces, Parts)
    ).
'$separated'([First, Second|Rest], Separator, [First, Separator|Pieces]) :- !, '$separated'([Second|Rest], Separator, Pieces).
'$separated'(Parts, _, Parts).
'$split'(Whole, Separator, [Piece|Pieces]) :-
    (   sub_atom(Whole, Before, _, After, Separator)
    ->  sub_atom(Whole, 0, Before, _, Piece), sub_atom(Whole, _, After, 0, Rest), '$split'(Rest, Separator, Pieces)
    ;   '$text'(atom, [Whole], Piece), Pieces = []
    ).

% Finite domains

Variables ins Domain :- must_be(list, Variables), maplist('$in'(Domain), Variables).
'$in'(Domain, X) :- X in Domain.
all_different(List) :- must_be(list, List), '$different'(List).
all_distinct(List) :- all_different(List).
'$different'([]).
'$different'([X|Rest]) :- maplist('$differs'(X), Rest), '$different'(Rest).
'$differs'(X, Y) :- X #\= Y.
indomain(X) :- ( var(X) -> '$values'(X, Values), member(X, Values) ; must_be(integer, X) ).
label(Variables) :- must_be(list, Variables), maplist(indomain, Variables).
% Any other option changes the order of the solutions, which a cut would see.
labeling(Options, Variables) :-
    must_be(list, Options),
    ( subset(Options, [leftmost, up, step, enum, bisect]) -> label(Variables) ; '$unsupported'(labeling(Options)) ).
