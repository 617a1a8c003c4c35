:- module(example_paper, [main/0]).
:- use_module(library(clpfd)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/arith)).

/** <module> Three everyday negations, and then the examples of Lu and Cleary's paper

    swipl -p library=prolog -g main -t halt examples/paper.pl

Prints each query and its answers.
*/

parked(van, bay1).
parked(bike, bay3).

busy(Start, Hours, Moment) :- Start #=< Moment, Moment #< Start + Hours.

% These stand for the paper's unspecified predicates. negsimp does not look inside catch/3.
b(Term) :- catch(Term @> 3, none, fail).
q(X, Z) :- catch(X > Z, none, fail).

% Powers of ten. Only their declared properties are used.
exp(X, Y) :- !, Y is 10^X.
log(Y, X) :- between(0, Y, X0), 10^X0 >= Y, !, 10^X0 =:= Y, X = X0.
lt(X, Y) :- !, X < Y.
ge(X, Y) :- !, X >= Y.

:- declare_existence_property(eu(exp(i(nonneg), o(positive_integer)))).
:- declare_existence_property(es(log(i(integer), o(nonneg)))).
:- declare_existence_property(complement(lt(X:integer, Y:integer), ge(X, Y))).
:- declare_existence_property(eu(append(i(list(T)), i(list(T)), o([(1,list(T))])), [1])).
:- declare_existence_property(eu(sort(i(list(T)), o([(1,list(T))])), [1])).

%   Start, squared Length times, with the last step written first.
reversed_squares(Length, Start, Goal, Locals) :-
    length(Locals, Length),
    foldl(squared, Locals, Start-true, _-Goal).

squared(Next, Previous-Steps, Next-(sq(Previous, Next), Steps)).

%   Queries are text, so that they are printed as they are written.
example("Neither tea nor coffee. With \\+ in this order, no drink would be left",
        "neg(member(Drink, [tea, coffee])), member(Drink, [tea, water, coffee])").
example("A bay in which nothing is parked",
        "neg(Vehicle^parked(Vehicle, Bay)), member(Bay, [bay1, bay2, bay3, bay4])").
example("Starts for a job of three hours that shares no moment with a meeting from 8 to 12",
        "Start in 0..20, neg(Moment^(busy(Start, 3, Moment), busy(8, 4, Moment)))").
example("Two numbers always have a sum, so this fails (rule QVT)",
        "neg(Z^add(X:real, Y:real, Z))").
example("A function moves out of the negation (QVT)",
        "neg(Y^(exp(X:nonneg, Y), b(Y)))").
example("A partial function has no result, or one that fails the test (SVT)",
        "neg(X^(log(Y:integer, X), b(X)))").
example("Chan's rule is the same, for a constructor",
        "neg(Y^(X = s(Y), b(Y)))").
example("Every list can be split, so this fails (ET)",
        "neg([X,Y]^append(X, Y, Z:list(atom)))").
example("A test gives way to its complement (RT)",
        "neg(lt(X:integer, Y:integer))").
example("Of the two square roots, only the positive one fits the local's type",
        "neg((sq(X, Y:real(open(0),pinf)), b(X)), [X:real(0,pinf)])").
example("A root is outside the local's type, or inside it and fails the test",
        "neg((sq(X, Y:real(open(10),pinf)), q(X, Z)), [X:real(20,pinf), Z:integer])").
example("Roots: no root of Y lies between -20 and -1. No negation is left",
        "neg((sq(X, Y:real(open(0),pinf)), add(X, U, -1)), [X:real(-20,20), U:real(0,pinf)])").
example("The same, with the globals listed first",
        "type_set(X, real(-20,20)), type_set(Y, and(real(0,pinf), not(real(0,0)))),\n   \c
         type_set(U, real(0,pinf)), neg([Y], (sq(X, Y), add(X, U, -1)))").
example("Circle: W is not the sum of the squares of X and Y",
        "neg((sq(X:real(-0.5,0.5), U), sq(Y:real(-1,1), V), add(U, V, W:real(0,1))), [U,V])").
example("Append and sort move out, and only the last atom stays negated",
        "neg((append(X:list(real), Y:list(real), Z), sort(Z, W), b(W)), [W,Z])").
example("A real can be squared 2,000 times, so this fails",
        "type_set(X, real), reversed_squares(2000, X, _Goal, _Locals), neg(_Goal, _Locals)").

%!  main is det.

main :-
    forall(example(Title, Text), show(Title, Text)).

show(Title, Text) :-
    format("% ~w.~n?- ~w.~n", [Title, Text]),
    term_string(Query, Text, [variable_names(AllNames), module(example_paper)]),
    exclude(is_unshown, AllNames, Names),
    findall(Answer, ( call(Query), answer_text(Names, Answer) ), Answers),
    (   Answers == []
    ->  format("false.~n~n")
    ;   atomic_list_concat(Answers, ' ;\n', All),
        format("~w.~n~n", [All])
    ).

is_unshown(Name = _) :-
    sub_atom(Name, 0, _, _, '_').

%   The bindings and residual goals of one answer, much as the toplevel prints them.
answer_text(Names, Text) :-
    copy_term(Names, Copy, Qualified),
    mapsubterms(unqualified, Qualified, Residual),
    exclude(takes_its_name, Copy, Bound),
    maplist(binding, Bound, Bindings),
    append(Bindings, Residual, Goals),
    term_variables(Goals, Hidden),
    foldl(hidden_name, Hidden, 0, _),
    maplist(goal_text, Goals, Texts),
    (   Texts == []
    ->  Text = true
    ;   atomic_list_concat(Texts, ',\n', Text)
    ).

unqualified(Qualified, Plain) :-
    subsumes_term(_:_, Qualified),
    Qualified = Module:Goal,
    atom(Module),
    mapsubterms(unqualified, Goal, Plain).

takes_its_name(Name = Var) :-
    var(Var),
    Var = '$VAR'(Name).

binding(Name = Value, '$VAR'(Name) = Value).

hidden_name('$VAR'(Name), Count, Next) :-
    format(atom(Name), "_~W", ['$VAR'(Count), [numbervars(true)]]),
    Next is Count + 1.

goal_text(Goal, Text) :-
    Options = [quoted(true), numbervars(true), spacing(next_argument), priority(699), module(example_paper)],
    (   Goal = (Left = Right)
    ->  format(string(Text), "~W = ~W", [Left, Options, Right, Options])
    ;   Goal = (Left in Right)
    ->  format(string(Text), "~W in ~W", [Left, Options, Right, Options])
    ;   format(string(Text), "~W", [Goal, Options])
    ).
