//! The core alone, with no host: `cargo bench -p negsimp --bench core`.
//!
//! Every time includes the cost of the allocator that counts bytes. It grows a block by copying,
//! so a peak may count both the old block and the new.

#[path = "../tests/chain/mod.rs"]
mod chain;

use std::hint::black_box;
use std::time::{Duration, Instant};

use chain::Chain;
use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main};
use negsimp::{Context, Goal, Mode, Term, Type, Var};
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const CHAIN_LENGTHS: [Var; 6] = [10, 100, 1_000, 10_000, 100_000, 1_000_000];
/// Criterion takes at least ten samples, which would be minutes for a longer chain.
const LONGEST_SAMPLED: Var = 100_000;

/// One run for each length, for what criterion does not measure. The bytes include the goal's own term.
fn chain_costs(_: &mut Criterion) {
    let context = chain::context();
    // The first goal of a process also fills the core's lazy constants.
    Chain::reversed(2).refute(&context, Mode::Branch);
    for atoms in CHAIN_LENGTHS {
        let before = HEAP.current_usage();
        HEAP.reset_peak_usage();
        let chain = Chain::reversed(atoms);
        let start = Instant::now();
        let tests = chain.refute(&context, Mode::Branch);
        let seconds = start.elapsed().as_secs_f64();
        let bytes = (HEAP.peak_usage() - before) / atoms as usize;
        println!("chain: {atoms:>7} atoms {tests:>7} extractability tests {seconds:>9.6} s {bytes:>5} peak bytes/atom");
    }
}

fn chains(criterion: &mut Criterion) {
    let context = chain::context();
    let mut group = criterion.benchmark_group("chain");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for atoms in CHAIN_LENGTHS.into_iter().filter(|atoms| *atoms <= LONGEST_SAMPLED) {
        let chain = Chain::reversed(atoms);
        group.throughput(Throughput::Elements(atoms.into()));
        group.bench_function(BenchmarkId::from_parameter(atoms), |bencher| {
            bencher.iter(|| chain.refute(&context, Mode::Branch))
        });
    }
    group.finish();
}

fn types(criterion: &mut Criterion) {
    let context = Context::new();
    context.consult(":- declare_type(tree(T), [leaf, node(tree(T), T, tree(T))]).").unwrap();
    let read = |text: &str| context.read_type(&text.parse().unwrap()).unwrap();
    let multiples = |step: i64| {
        let members = Term::list((0..1_000).map(|n| Term::int(n * step)));
        context.read_type(&Term::app("oneof", [members])).unwrap()
    };
    let (reals, integers) = (read("or(real(minf, open(0)), real(1r2, 20))"), read("integer(-5, 400)"));
    let (evens, triples) = (multiples(2), multiples(3));
    let (narrow, wide) = (read("tree(list(integer(0, 9)))"), read("tree(list(real))"));
    let (nodes, atom_trees) = (read("and(tree(integer), compound)"), read("tree(atom)"));
    let written: Term = "or(list(integer(0, 9)), and(tree(real(open(0), 1)), not(atom)))".parse().unwrap();
    let mixed = context.read_type(&written).unwrap();
    let (digits, list) = (read("list(integer(0, 9))"), Term::list((0..1_000).map(|n| Term::int(n % 10))));

    let mut group = criterion.benchmark_group("types");
    let mut build = |name: &str, operation: &dyn Fn() -> Type| {
        group.bench_function(name, |bencher| bencher.iter(operation));
    };
    build("read", &|| context.read_type(black_box(&written)).unwrap());
    build("and of intervals", &|| black_box(&reals).and(&integers));
    build("or of intervals", &|| black_box(&reals).or(&integers));
    build("complement of intervals", &|| black_box(&reals).complement());
    build("and of 1000 constants", &|| black_box(&evens).and(&triples));
    let mut prove = |name: &str, claim: &dyn Fn() -> bool| {
        group.bench_function(name, |bencher| bencher.iter(|| assert!(claim())));
    };
    prove("subtype of recursive types", &|| black_box(&narrow).is_subtype(&wide).unwrap());
    prove("emptiness of recursive types", &|| black_box(&nodes).and(&atom_trees).is_empty().unwrap());
    prove("membership of a list of 1000", &|| digits.contains(black_box(&list)).unwrap());
    group.bench_function("write", |bencher| bencher.iter(|| black_box(&mixed).to_term()));
    group.finish();
}

fn roots(criterion: &mut Criterion) {
    let context = Context::new();
    let text = "neg((sq(X, Y:real(open(0),pinf)), add(X, U, -1)), [X:real(-20,20), U:real(0,pinf)])";
    let negation: Term = text.parse().unwrap();
    let answers = || Goal::from_term(&context, &negation, Mode::Branch).unwrap().map(Result::unwrap).count();
    criterion.bench_function("roots", |bencher| bencher.iter(|| assert!(answers() > 0)));
}

/// With the default number of resamples, the statistics take longer than the measurements.
fn brief() -> Criterion {
    let (warm_up, measurement) = (Duration::from_millis(300), Duration::from_secs(1));
    Criterion::default().warm_up_time(warm_up).measurement_time(measurement).nresamples(10_000)
}

criterion_group! {
    name = benches;
    config = brief();
    targets = chain_costs, chains, types, roots
}
criterion_main!(benches);
