#include "obligations/prover.hpp"
#include "obligations/sets/premises/sorts.hpp"
#include "obligations/sets/sequent.hpp"
#include "tests/obligations/sets/random_formulas.hpp"

#include <map>

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using namespace obligations::sets;
using obligations::Outcome;
using obligations::Verdict;

Term deferred(Term set) {
    return in(set, make(SetOp::Fin1, {set}));
}

/// An enumerated set of track sections, and the table of which follows which.
struct Track {
    explicit Track(Type type)
        : sections(type.is(TypeKind::Int) ? logic::variable("S", Type::set(type))
                                          : b::universe(type)),
          here(logic::variable("x", type)) {
        Terms links;
        for (std::size_t i = 0; i < 60; ++i) {
            names.push_back(logic::variable("s" + std::to_string(i), type));
            if (i > 0) {
                links.push_back(b::maplet(names[i - 1], names[i]));
            }
        }
        next = make(SetOp::Enumeration, links);
    }

    [[nodiscard]] Verdict decide(Term goal) const {
        obligations::Prover prover({.timeout_seconds = 0.5});
        const Terms hypotheses{eq(sections, make(SetOp::Enumeration, names)),
                               make(SetOp::Distinct, names), in(here, sections)};
        return obligations::sets::decide(prover, {.shared = share(hypotheses), .goal = goal});
    }

    Term sections;
    Term here;
    Terms names;
    Term next;
};

class Store : public obligations::VerdictStore {
public:
    std::optional<std::string> find(const std::string& key) override {
        const auto found = records.find(key);
        return found == records.end() ? std::nullopt : std::optional(found->second);
    }
    void keep(const std::string& key, const std::string& record) override { records[key] = record; }

    std::map<std::string, std::string> records;
};

} // namespace

TEST_CASE("Facts about constant tables are computed", "[sets][tables]") {
    const Track track(GENERATE(Type::declared("S"), Type::integer()));
    const Term paths = make(SetOp::Closure1, {track.next});
    const Term no_loop = no(in(b::maplet(track.here, track.here), paths));
    const Term from_first = in(b::maplet(track.names.front(), track.here), paths);
    const Verdict verdict = track.decide(no_loop);
    CHECK(verdict.outcome == Outcome::Proved);
    CHECK(verdict.by == "evaluator");
    CHECK(track.decide(any({eq(track.here, track.names.front()), from_first})).outcome ==
          Outcome::Proved);
    CHECK(track.decide(from_first).outcome != Outcome::Proved);
}

TEST_CASE("Enumerated values that are integers may be any integers", "[sets][tables]") {
    const Track track(Type::integer());
    const Term other = logic::variable("y", Type::integer());
    CHECK(track.decide(lt(track.names[0], track.names[1])).outcome != Outcome::Proved);
    CHECK(track.decide(in(other, track.sections)).outcome != Outcome::Proved);
}

TEST_CASE("A carrier set gets a type only while it meets no number", "[sets][sorts]") {
    const Term set = logic::variable("S", Type::set(Type::integer()));
    const Term x = logic::variable("x", Type::integer());
    Sorts sorts;
    const std::optional<Terms> sorted = sorts.introduce({deferred(set), in(x, set)});
    REQUIRE(sorted);
    CHECK(sorted->back()[0].type().is(TypeKind::Declared));
    CHECK(sorts.apply({le(num(1), card(set))}));
    CHECK_FALSE(sorts.apply({le(num(1), x)}));
    CHECK_FALSE(sorts.apply({eq(x, card(set))}));
    CHECK_FALSE(Sorts().introduce({deferred(set), in(num(1), set)}));
}

TEST_CASE("Every operator can be given the types of carrier sets", "[sets][sorts]") {
    RandomWorld world(GENERATE(1U, 2U, 3U));
    world.grow(30);
    const Term unrelated = logic::variable("CARRIER", Type::set(Type::integer()));
    for (const b::Operator& entry : b::operators()) {
        if (const auto term = entry.signature.empty() ? std::nullopt : world.use(entry.op)) {
            const Term claim = world.claim_about(*term);
            Terms hypotheses{deferred(unrelated), claim};
            for (const Term name : logic::free_names(claim)) {
                if (name.type() == unrelated.type()) {
                    hypotheses.push_back(deferred(name));
                }
            }
            INFO(entry.spelling);
            CHECK(Sorts().introduce(hypotheses));
        }
    }
}

TEST_CASE("A goal that was left open asks no solver the second time", "[sets][cache]") {
    const Term x = logic::variable("x", Type::integer());
    const Term y = logic::variable("y", Type::integer());
    const Sequent open{.goal = le(make(SetOp::Quotient, {x * y, x - x}), y)};
    const auto store = std::make_shared<Store>();
    const auto queries = [&] {
        obligations::Prover prover({.timeout_seconds = 20, .store = store});
        const Verdict verdict = decide(prover, open);
        CHECK(verdict.outcome == Outcome::Unproved);
        CHECK(verdict.cached == (prover.solver_queries() == 0));
        return prover.solver_queries();
    };
    CHECK(queries() > 0);
    CHECK(queries() == 0);
    store->records.clear();
    CHECK(queries() > 0);
}

TEST_CASE("A goal that was proved after its last query is proved again", "[sets][cache]") {
    const Term x = logic::variable("x", Type::integer());
    const Term power = make(SetOp::Remainder, {make(SetOp::Exponent, {x, x}), num(4)});
    const Sequent sequent{.local = {in(x, interval(num(1), num(200)))},
                          .goal = no(eq(power, num(2)))};
    const auto store = std::make_shared<Store>();
    for (int run = 0; run < 2; ++run) {
        obligations::Prover prover({.timeout_seconds = 20, .store = store});
        CHECK(decide(prover, sequent).outcome == Outcome::Proved);
    }
}

TEST_CASE("A drawn value stays small however its sets are nested", "[sets]") {
    const b::Interpretation nothing;
    const Term points = interval(num(1), num(300));
    Term space = points;
    for (int level = 0; level < 3; ++level) {
        space = make(SetOp::TotalFunctions, {points, space});
    }
    const std::function<std::size_t(const Value&, int)> leaves = [&](const Value& value,
                                                                     int levels) {
        std::size_t count = levels == 0 ? 1 : 0;
        for (std::size_t i = 0; levels > 0 && i < value.items().size(); ++i) {
            count += leaves(value.items()[i].items()[1], levels - 1);
        }
        return count;
    };
    Sampler sampler(nothing);
    for (int draw = 0; draw < 10; ++draw) {
        sampler.begin_value();
        CHECK(leaves(sampler.from(space), 3) < 100'000);
    }
}

} // namespace uriel::tests
