:- module(soak,
          [ main/0,
            soak/4                  % +FirstSeed, +Wanted, -Instances, -Faults
          ]).
:- use_module(library(apply)).
:- use_module(checker).
:- use_module(shrinker).

/** <module> The hunt for wrong answers

    swipl -p library=prolog -g main -t halt tests/soak/soak.pl [Instances [FirstSeed]]

checks generated negations against plain Prolog, a million instances unless told
otherwise. It prints each fault, shrunk, with its seed, and fails if there is one.
*/

%!  main is semidet.

main :-
    current_prolog_flag(argv, Arguments),
    maplist(atom_number, Arguments, Numbers),
    memberchk(Numbers-Wanted-First, [[]-1_000_000-1, [Wanted]-Wanted-1, [Wanted, First]-Wanted-First]),
    statistics(cputime, Start),
    soak(First, Wanted, Instances, Faults),
    statistics(cputime, End),
    Seconds is End - Start,
    format("~D instances checked in ~1f s of CPU time; ~D cases had a fault.~n", [Instances, Seconds, Faults]),
    Faults =:= 0.

%!  soak(+FirstSeed:integer, +Wanted:integer, -Instances:integer, -Faults:integer) is det.
%
%   Checks one case for each seed in turn, until it has Wanted instances.

soak(Seed, Wanted, Instances, Faults) :-
    soak(Seed, Wanted, 0, Instances, 0, Faults).

soak(Seed, Wanted, Instances0, Instances, Faults0, Faults) :-
    (   Instances0 >= Wanted
    ->  Instances = Instances0,
        Faults = Faults0
    ;   check_seed(Seed, Count, Found),
        Instances1 is Instances0 + Count,
        (   Found = [Fault|_]
        ->  shrunk(Fault, Smallest),
            format("Seed ~d, after ~D instances: ", [Seed, Instances1]),
            print_fault(Smallest),
            flush_output,
            Faults1 is Faults0 + 1
        ;   Faults1 = Faults0
        ),
        Next is Seed + 1,
        soak(Next, Wanted, Instances1, Instances, Faults1, Faults)
    ).
