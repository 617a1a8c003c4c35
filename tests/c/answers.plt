:- module(test_c_answers, []).
:- use_module(library(plunit)).
:- use_module(library(process)).
:- use_module(library(readutil)).
:- use_module(library(clpfd)).
:- use_module(library(clpq)).
:- use_module(library(negsimp)).
:- use_module(library(negsimp/arith)).

/** <module> SWI-Prolog reads what examples/simplify.c prints, and finds it right

tests/c/run.sh names the compiled example in the environment variable SIMPLIFY.
*/

printed_lines(Negation, Lines) :-
    getenv('SIMPLIFY', Program),
    process_create(Program, [Negation], [stdout(pipe(Out))]),
    set_stream(Out, encoding(utf8)),
    call_cleanup(read_string(Out, _, Text), close(Out)),
    split_string(Text, "\n", "", Parts),
    once(append(Lines, [""], Parts)).

%   Module system has no library's operators.
answer(Line, X, Y, Answer) :-
    term_string(Answer, Line, [module(system), variable_names(Names)]),
    ignore(memberchk('X'=X, Names)),
    ignore(memberchk('Y'=Y, Names)).

%   case(Negation, Values, X, Y, Holds): Holds is plain Prolog for the negation, on these values.
case("neg((sq(R, X:real(open(0),pinf)), add(R, U, -1)), [R:real(-20,20), U:real(0,pinf)])",
     [-1, 0, 1r4, 0.25, 1, 2, 400, 401, 441], X, _, (X > 0, (X < 1 ; X > 400))).
case("neg(sq(X, Y), [])", [-2, 0, 1, 2, 4, 4.0], X, Y, X*X =\= Y).
case("neg((add(X, Y, S), sq(S, 4)), [S])", [-3, -1, 0, 1r2, 1, 3r2, 3], X, Y, abs(X+Y) =\= 2).
case("neg(mul(X, Q, Y), [Q])", [-1, 0, 6], X, Y, (X =:= 0, Y =\= 0)).
case("neg((X = f(Z), Y = g(Z)), [Z])", [a, f(a), f(b), g(a), g(b)], X, Y, \+ (X = f(Z), Y = g(Z))).
case("neg((X \\= a, Y \\= a), [])", [a, b], X, Y, (X == a ; Y == a)).
case("neg(X = [_|T], [T:list(integer)])", [[], [a], [a,1], [a,b], [a|b]], X, _, \+ memberchk(X, [[a], [a,1]])).
case("neg((Z #= X + 1, Z #> 5), [Z])", [-9, 4, 5, 6], X, _, X < 5).
case("neg(X #= 2*Z + Y, [Z])", [-3, -2, 0, 1, 4], X, Y, (X-Y) mod 2 =:= 1).
case("neg(X // Y #= 2, [])", [-4, -2, 0, 2, 5], X, Y, \+ (Y =\= 0, X // Y =:= 2)).
case("neg({X < Z, 2*Z < Y}, [Z])", [-1, 0, 1r2, 1, 3], X, Y, 2*X >= Y).
case("neg((X =\\= 0, Z is 6/X, Z > 2), [Z])", [-1, 0, 2, 3], X, _, X =\= 2).
case("neg(memberchk(X, [a, Y]), [])", [a, b, c], X, Y, \+ memberchk(X, [a, Y])).
case("neg(X = X, [])", [a], _, _, fail).
case("neg(a = b, [])", [a], _, _, true).

%   Each pair of values is given both before and after the answers are posted.
wrong_instance(Negation, X-Y-Order-Count) :-
    case(Negation, Values, X, Y, Holds),
    printed_lines(Negation, Lines),
    member(X, Values),
    member(Y, Values),
    member(Order, [before, after]),
    aggregate_all(count, (member(Line, Lines), admits(Order, Line, X, Y)), Count),
    (   Holds
    ->  Count =\= 1
    ;   Count =\= 0
    ).

admits(before, Line, X, Y) :-
    answer(Line, X, Y, Answer),
    call(Answer).
admits(after, Line, X, Y) :-
    answer(Line, LaterX, LaterY, Answer),
    call(Answer),
    % CLP(Q) itself can fail wrongly when one unification binds two of its variables.
    LaterX = X,
    LaterY = Y.

spelling(Text) :-
    member(Text,
           [ "['Hello world', '', [], '[]', {}, '{}'(a), {a,b}, [a|b], f(), 'X', '_', (','), '|', ';', !]",
             "['caf\\xe9\\', '\\x3a9\\', '\\x1f600\\', '\\x202e\\', 'it''s', '\\\\', '\\n\\t\\r\\0\\', '/*', '.', '%']",
             "[\"a \\\"string\\\"\", \"\", `codes`, 0'a, 0xff, 0o17, 0b101, 36'z, 1_000_000]",
             "[-1, - 1, -(1), -(-(1)), 1 - -1, -a, -(-a), 2 ^ -1, -1 ^ 2, -(1 ^ 2), -(2.5), 1 - (2 - 3), (1 - 2) - 3]",
             "[1r3, -2r4, 123456789012345678901234567890, 0.1, -0.0, 1.0e100, 5.0e-324, 1.0Inf, -1.0Inf, 1.5NaN]",
             "[(a :- b, c ; d -> e), (a, b), \\+ a, \\+ (a, b), \\+(a, b), (a = b) = c, a = (\\+), - (-), [-], -(-, -)]",
             "[a:b:c, (a:b):c, a:(b/2), (a:b)/2, a mod b, mod(mod, mod), (a | b), (dynamic a), (:- a), a xor b, $]",
             "[1 #= 2 + 3, a in 1..2 \\/ 4..sup, #\\ a, a #\\/ b #/\\ c, '$VAR'(1), '[|]'(a), f(:-, [:-])]"
           ]).

:- begin_tests(c_answers).

test(each_instance_has_one_answer_or_none, [forall(case(Negation, _, _, _, _)), Wrong == []]) :-
    findall(Instance, wrong_instance(Negation, Instance), Wrong).

test(a_term_comes_back_as_swipl_reads_it, [forall(spelling(Text)), Printed =@= Expected]) :-
    format(string(Negation), "neg(X \\= ~w, [])", [Text]),
    printed_lines(Negation, [Line]),
    answer(Line, _, _, _ = Printed),
    term_string(Expected, Text, [module(test_c_answers)]).

:- end_tests(c_answers).
