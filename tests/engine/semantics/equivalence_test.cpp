#include "engine/semantics/automata/scheme.hpp"
#include "engine/semantics/equivalence/comparison.hpp"
#include "logic/terms/build.hpp"
#include "tests/support/angel.hpp"
#include "tests/support/verify.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <catch2/catch.hpp>
#include <fmt/format.h>

namespace uriel::engine::semantics {
namespace {

using logic::Term;
using obligations::Outcome;

/// The tests' values as bits, then a command and the tests' values, and so on.
using Trace = std::vector<std::size_t>;

Term test(std::size_t number) {
    return logic::variable(fmt::format("b{}", number), logic::Type::boolean());
}

bool holds(Term guard, std::size_t bits) {
    const logic::Valuation tests{{test(0), logic::Value::of_bool((bits & 1U) != 0)},
                                 {test(1), logic::Value::of_bool((bits & 2U) != 0)}};
    return value_of(guard, tests).value().truth();
}

Scheme random_scheme(Dice& dice, int depth) {
    if (depth == 0 || dice.one_in(5)) {
        return dice.one_in(3) ? Scheme() : Scheme{Scheme::Kind::Command, dice.below(2)};
    }
    Scheme scheme{dice.among<Scheme::Kind>(
        {Scheme::Kind::Sequence, Scheme::Kind::Alternation, Scheme::Kind::Iteration})};
    for (std::size_t parts = 1 + dice.below(2); parts > 0; --parts) {
        scheme.parts.push_back(random_scheme(dice, depth - 1));
        if (scheme.kind != Scheme::Kind::Sequence) {
            scheme.guards.push_back(dice.among<Term>(
                {test(0), test(1), logic::negation(test(0)), logic::iff(test(0), test(1)),
                 logic::make(logic::Op::Implies, {test(1), test(0)})}));
        }
    }
    return scheme;
}

/// The places in the trace at which the scheme may end, when it starts at one of `from`.
std::set<std::size_t> ends(const Scheme& scheme, const Trace& trace, std::set<std::size_t> from) {
    if (scheme.kind == Scheme::Kind::Sequence) {
        for (const Scheme& part : scheme.parts) {
            from = ends(part, trace, from);
        }
        return from;
    }
    std::set<std::size_t> reached;
    // A turn never goes back, so a loop meets each place that it adds.
    for (const std::size_t at : from) {
        if (scheme.kind == Scheme::Kind::Command && at + 1 < trace.size() &&
            trace[at + 1] == scheme.command) {
            reached.insert(at + 2);
        }
        bool exits = scheme.kind == Scheme::Kind::Iteration;
        for (std::size_t i = 0; i < scheme.guards.size(); ++i) {
            if (holds(scheme.guards[i], trace[at])) {
                exits = false;
                (scheme.kind == Scheme::Kind::Iteration ? from : reached)
                    .merge(ends(scheme.parts[i], trace, {at}));
            }
        }
        if (exits) {
            reached.insert(at);
        }
    }
    return reached;
}

bool has_run(const Scheme& scheme, const Trace& trace) {
    return ends(scheme, trace, {0}).contains(trace.size() - 1);
}

Trace trace_of(const DistinguishingRun& run, std::size_t unsaid) {
    Trace trace;
    for (std::size_t i = 0; i < run.states.size(); ++i) {
        std::size_t bits = unsaid;
        for (const auto& [name, value] : run.states[i]) {
            const std::size_t bit = name == test(0) ? 1 : 2;
            bits = value ? bits | bit : bits & ~bit;
        }
        trace.push_back(bits);
        if (i < run.commands.size()) {
            trace.push_back(run.commands[i]);
        }
    }
    return trace;
}

std::vector<Trace> short_traces() {
    std::vector<Trace> traces{{0}, {1}, {2}, {3}};
    for (std::size_t next = 0; traces[next].size() < 5; ++next) {
        for (std::size_t step = 0; step < 8; ++step) {
            Trace longer = traces[next];
            longer.insert(longer.end(), {step / 4, step % 4});
            traces.push_back(longer);
        }
    }
    return traces;
}

TEST_CASE("the automata agree with the runs of random schemes", "[semantics]") {
    Dice dice(1);
    const std::vector<Trace> traces = short_traces();
    int equal = 0;
    for (int round = 0; round < 600; ++round) {
        const Scheme first = random_scheme(dice, 3);
        Scheme second = first;
        Scheme* changed = &second;
        while (!changed->parts.empty() && !dice.one_in(4)) {
            changed = &changed->parts[dice.below(changed->parts.size())];
        }
        *changed = random_scheme(dice, 1);
        if (const std::optional<DistinguishingRun> run = distinguish(first, second)) {
            const Trace trace = trace_of(*run, dice.below(4));
            REQUIRE(has_run(first, trace) == run->of_first);
            REQUIRE(has_run(second, trace) != run->of_first);
            continue;
        }
        ++equal;
        REQUIRE(std::all_of(traces.begin(), traces.end(), [&](const Trace& trace) {
            return has_run(first, trace) == has_run(second, trace);
        }));
    }
    CHECK(equal > 50);
    CHECK(equal < 550);
}

TEST_CASE("sixty tests do not make the automata large", "[semantics]") {
    Scheme forwards;
    Scheme negated;
    for (std::size_t i = 0; i < 60; ++i) {
        const Scheme command{Scheme::Kind::Command, i};
        const Term fails = logic::negation(test(i));
        forwards.parts.push_back({Scheme::Kind::Alternation, 0, {test(i), fails}, {command, {}}});
        negated.parts.push_back({Scheme::Kind::Alternation, 0, {fails, test(i)}, {{}, command}});
    }
    CHECK_FALSE(distinguish(forwards, negated));
}

std::string random_code(Dice& dice, int depth) {
    const auto value = [&] {
        return dice.among<std::string>({"x", "y", "0", "x - 1", "y - 1", "x + y", "2 div x"});
    };
    const auto guard = [&] {
        return dice.among<std::string>({"x > 0", "y > 0", "x /= 0", "x < y", "x >= y"});
    };
    if (depth == 0) {
        const std::string target = dice.one_in(2) ? "x" : "y";
        return target + " := " + value();
    }
    const std::string p = random_code(dice, depth - 1);
    const std::string q = random_code(dice, dice.one_in(2) ? 0 : depth - 1);
    const std::string g = guard();
    const std::string h = guard();
    return dice.among<std::string>({p + "; " + q, p + "; " + q,
                                    fmt::format("if {} then {} else {} fi", g, p, q),
                                    fmt::format("if {} -> {} [] {} -> {} fi", g, p, h, q),
                                    fmt::format("while {} do {} od", g, p)});
}

TEST_CASE("no run tells apart random programs that are proved equivalent", "[semantics]") {
    const tests::Vocabulary words("x : Z; y : N");
    obligations::Prover prover({.timeout_seconds = 1});
    Dice dice(2);
    std::map<Outcome, int> outcomes;
    for (int round = 0; round < 40; ++round) {
        const std::string start = random_code(dice, 1);
        const std::string rest = random_code(dice, 1);
        const std::string first = start + "; " + rest;
        const std::string second = start + "; " + random_code(dice, 0) + "; " + rest;
        INFO(first << "  ~  " << second);
        const Equivalence claim{words.scope(), {}, {words.program(first), words.program(second)}};
        const Outcome outcome = prover.prove(owed_by(claim).back().obligation).outcome;
        ++outcomes[outcome];
        const Comparison comparison(claim);
        for (std::int64_t at = 0; outcome == Outcome::Proved && at < 35; ++at) {
            const logic::Valuation input{{words.term("x"), logic::Value::of_number(at % 7 - 3)},
                                         {words.term("y"), logic::Value::of_number(at / 7)}};
            REQUIRE(comparison.trial(input, 300).finding != Finding::Failed);
        }
    }
    CHECK(outcomes[Outcome::Proved] >= 5);
    CHECK(outcomes[Outcome::Refuted] >= 5);
}

TEST_CASE("a refuted equivalence shows a run or a state", "[semantics]") {
    const report::Report report = tests::verify_text(R"(
        equivalence abstract test b command c, d
          code c; if b then d else skip fi   code c; d end
        equivalence concrete var x : Z
          code x := x div x   code x := 1 end)");
    const auto& abstract = tests::item_named(report, "abstract").obligations.at(0);
    CHECK(abstract.counterexample == std::vector<obligations::NamedValue>{{"run", "c; [not b]"}});
    const auto& concrete = tests::item_named(report, "concrete").obligations.at(0);
    CHECK(concrete.counterexample == std::vector<obligations::NamedValue>{{"x", "0"}});
    CHECK_THAT(concrete.notes.at(0), Catch::Contains("the first aborts at line 5"));
}

TEST_CASE("loops that agree for a million turns are not yet equivalent", "[semantics]") {
    const report::Report report = tests::verify_text(R"(
        equivalence late var x, y : N
          code y := 0;
               while x > 0 do x := x - 1; if x * x = 1522756000000 then y := 1 else skip fi od
          code x, y := 0, 0 end)",
                                                     "input.angel", {"--timeout", "1"});
    CHECK(tests::item_named(report, "late").status != report::Status::Verified);
}

TEST_CASE("a triple's obligations are named for what they are", "[semantics]") {
    const report::Report report = tests::verify_text(R"(
        triple count var i, s : N pre s = 0
        code while i > 0 invariant s + i = i0 variant i do i, s := i - 1, s + 1 od
        post s = i0 end)");
    std::vector<std::string> owed;
    for (const auto& obligation : tests::item_named(report, "count").obligations) {
        owed.push_back(obligation.kind + ": " + obligation.formula);
    }
    const std::string turn = ": s0 = 0 & s + i = i0 & i > 0 => ";
    CHECK(
        owed ==
        std::vector<std::string>{
            "the invariant holds on entry: s = 0 => s + i = i",
            "the variant is bounded" + turn + "0 <= i",
            "the invariant is kept" + turn + "s + 1 + (i - 1) = i0",
            "the variant decreases" + turn + "i - 1 < i",
            "the value lies in its variable's type" + turn + "0 <= i - 1 & 0 <= s + 1",
            "the invariant gives the postcondition: s0 = 0 & s + i = i0 & not (i > 0) => s = i0"});
}

} // namespace
} // namespace uriel::engine::semantics
