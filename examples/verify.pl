:- module(example_verify, [main/0]).
:- use_module(library(clpfd)).
:- use_module(library(negsimp)).

/** <module> A proof about a program, stated as "there is no counterexample"

    swipl -p library=prolog -g main -t halt examples/verify.pl

The program is a binary search of an array of any length:

    low = 0; high = length;
    while (low < high) { middle = ...; if (a[middle] < key) low = middle + 1; else high = middle; }

Each claim is the negation of a counterexample, over all integers. For a faulty choice of the
middle, the same negation says for which lengths the claim still holds.
*/

middle(rounded_down, Low, High, Middle) :- Middle #= Low + (High - Low) // 2.
middle(rounded_up,   Low, High, Middle) :- Middle #= (Low + High + 1) // 2.

invariant(Length, Low-High) :-
    0 #=< Low, Low #=< High, High #=< Length.

%   One turn of the loop, whichever way the comparison goes.
turn(Rounding, Low-High, Middle, Next) :-
    Low #< High,
    middle(Rounding, Low, High, Middle),
    (   Next = Above-High, Above #= Middle + 1
    ;   Next = Low-Middle
    ).

claim('reads within the array',  read_within).
claim('keeps its invariant',     keeps_invariant).
claim('halves the range',        halves).

read_within(Length, _, Middle, _) :- 0 #=< Middle, Middle #< Length.
keeps_invariant(Length, _, _, Next) :- invariant(Length, Next).
halves(_, Low-High, _, NextLow-NextHigh) :- 2 * (NextHigh - NextLow) #=< High - Low.

counterexample(Rounding, Claim, Length) :-
    invariant(Length, State),
    turn(Rounding, State, Middle, Next),
    neg(call(Claim, Length, State, Middle, Next)).

%   The lengths for which no turn of the loop breaks the claim.
safe_lengths(Rounding, Claim, Lengths) :-
    Length in 0..sup,
    neg_post(counterexample(Rounding, Claim, Length)),
    fd_dom(Length, Lengths).

%!  main is det.

main :-
    forall(( member(Rounding, [rounded_down, rounded_up]), claim(Words, Claim) ),
           ( safe_lengths(Rounding, Claim, Lengths),
             format("With the middle ~w, it ~w for lengths in ~W~n",
                    [Rounding, Words, Lengths, [module(example_verify)]])
           )).
