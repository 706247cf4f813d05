// The soundness oracle: whenever a law applies and its obligations hold, its result must refine the
// original in the denotational semantics.
#include "engine/laws/waiver.hpp"
#include "engine/program/code.hpp"
#include "logic/limits.hpp"
#include "tests/engine/laws/oracle/instances.hpp"
#include "tests/engine/laws/oracle/judge.hpp"
#include "tests/engine/laws/oracle/switchboard.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <catch2/catch.hpp>
#include <fmt/format.h>

namespace uriel {
// The linker takes this in place of the library's definition.
bool engine::is_waived(const Law& /*law*/, std::string_view check) {
    Switchboard* board = Switchboard::current;
    if (board != nullptr) {
        board->consulted.insert(check);
    }
    return board != nullptr && board->waived == check;
}

namespace tests {
namespace {

using namespace engine;
using denotation::Carrier;

constexpr Carrier small{.most_states = 600};
constexpr Carrier wide{.greatest = 2, .most_states = 3000};

/// Instances that are too large to judge are left out, and do not count.
template <typename Work> void unless_too_large(const Work& work) {
    try {
        work();
    } catch (const logic::LimitExceeded&) {
    }
}

std::optional<Refinement> apply(const Law& law, const Derivation& derivation,
                                const LawArguments& arguments) {
    const LawOutcome outcome =
        Refinement::by_law(law, derivation.scope(), derivation.focus(), arguments);
    const auto* refinement = std::get_if<Refinement>(&outcome);
    return refinement != nullptr ? std::optional(*refinement) : std::nullopt;
}

/// Nothing unless the law applies and its obligations hold.
std::optional<Judgement> try_law(const Law& law, const Instance& instance, const Carrier& carrier) {
    const std::optional<Refinement> step = apply(law, instance.derivation, instance.arguments);
    if (!step || !obligations_hold(*step, carrier)) {
        return std::nullopt;
    }
    Derivation derivation = instance.derivation;
    derivation.refine(*step);
    Judgement judgement = judge(instance.scope, instance.start, derivation.program(), carrier);
    if (judgement.is_unsound()) {
        judgement.evidence =
            fmt::format("{} {}", to_string(law, instance.arguments), judgement.evidence);
    }
    return judgement;
}

/// Returns how many instances really applied, which falls short when too few do.
std::size_t check_law(const Law& law, std::size_t wanted, const Carrier& carrier,
                      RandomPrograms random) {
    constexpr std::size_t tries_for_each = 100;
    std::size_t applied = 0;
    for (std::size_t tries = 0; applied < wanted && tries < wanted * tries_for_each; ++tries) {
        unless_too_large([&] {
            const std::optional<Instance> instance = random_instance(law, random, carrier);
            const auto judgement = instance ? try_law(law, *instance, carrier) : std::nullopt;
            if (judgement && judgement->is_unsound()) {
                FAIL(judgement->evidence);
            }
            applied += judgement && judgement->finding == Finding::Refines ? 1 : 0;
        });
    }
    return applied;
}

std::size_t check_law(const Law& law, std::size_t wanted, const Carrier& carrier,
                      std::uint32_t seed) {
    return check_law(law, wanted, carrier, RandomPrograms(seed, carrier));
}

RandomPrograms with_data(std::uint32_t seed) {
    RandomPrograms random(seed, small);
    random.use_data();
    return random;
}

/// For each check that the law makes, what its omission was caught by, if anything.
using Omissions = std::map<std::string_view, std::optional<Finding>>;

void try_omissions(const Law& law, const Instance& instance, Omissions& omissions) {
    std::optional<Switchboard> board(std::in_place);
    const std::optional<Refinement> honest = apply(law, instance.derivation, instance.arguments);
    const std::set<std::string_view> consulted = board->consulted;
    for (const std::string_view check : consulted) {
        std::optional<Finding>& caught = omissions[check];
        if (caught) {
            continue;
        }
        board.emplace(check);
        const std::optional<Refinement> lax = apply(law, instance.derivation, instance.arguments);
        if (!lax ||
            (honest && honest->after() == lax->after() && obligations_hold(*honest, small))) {
            continue; // the omission makes no difference here
        }
        if (const auto judgement = try_law(law, instance, small);
            judgement && judgement->is_unsound()) {
            caught = judgement->finding;
        }
    }
}

Omissions omissions_of(const Law& law, std::size_t fewest_tries, RandomPrograms random) {
    constexpr std::size_t most_tries = 40'000;
    Omissions omissions;
    const auto all_caught = [&] {
        return std::all_of(omissions.begin(), omissions.end(),
                           [](const auto& omission) { return omission.second.has_value(); });
    };
    for (std::size_t tries = 0; tries < most_tries && (tries < fewest_tries || !all_caught());
         ++tries) {
        unless_too_large([&] {
            if (const std::optional<Instance> instance = random_instance(law, random, small)) {
                try_omissions(law, *instance, omissions);
            }
        });
    }
    return omissions;
}

/// Returns the findings, one for each check.
std::vector<Finding> check_omissions(std::size_t fewest_tries, std::uint32_t seed) {
    std::vector<Finding> findings;
    for (const Law& law : laws()) {
        for (const auto& omission : omissions_of(law, fewest_tries, RandomPrograms(seed, small))) {
            INFO(law.name << " without: " << omission.first);
            CHECK(omission.second.has_value());
            findings.push_back(omission.second.value_or(Finding::Refines));
        }
    }
    return findings;
}

void focus_at_random(Derivation& derivation, RandomPrograms& random) {
    if (derivation.open_specifications() > 0 && random.chance(75)) {
        derivation.focus_on_specification(random.below(derivation.open_specifications()));
        return;
    }
    derivation.focus_on_program();
    while (!derivation.focus().parts().empty() && random.chance(50)) {
        derivation.focus_on_part(random.below(derivation.focus().parts().size()));
    }
}

/// Takes random steps from a specification, so that each law meets what the others leave. Returns
/// how many were taken and judged.
std::size_t check_derivation(RandomPrograms& random, const Carrier& carrier) {
    constexpr std::size_t most_steps = 10;
    const Scope scope = random.scope();
    const Program start = random.specification(scope);
    Derivation derivation(scope, start);
    std::string history;
    std::size_t steps = 0;
    for (std::size_t tries = 0; steps < most_steps && tries < 20 * most_steps; ++tries) {
        focus_at_random(derivation, random);
        const bool may_call = random.call(derivation.scope()).is(Form::Call) && random.chance(30);
        const Law& law = may_call ? *find_law("call") : laws()[random.below(laws().size())];
        if (!law.fits(derivation.focus()) || (!law.applies_to && random.chance(70))) {
            continue;
        }
        const LawArguments arguments =
            random_arguments(law, derivation.scope(), derivation.focus(), random);
        unless_too_large([&] {
            const std::optional<Refinement> step = apply(law, derivation, arguments);
            if (!step || !obligations_hold(*step, carrier)) {
                return;
            }
            Derivation next = derivation;
            next.refine(*step);
            const Judgement judgement = judge(scope, start, collected(next.program()), carrier);
            history += to_string(law, arguments) + "\n";
            if (judgement.is_unsound()) {
                FAIL(history << judgement.evidence);
            }
            derivation = next;
            steps += judgement.finding == Finding::Refines ? 1 : 0;
        });
    }
    return steps;
}

std::size_t check_derivations(std::size_t count, const Carrier& carrier, std::uint32_t seed) {
    RandomPrograms random(seed, carrier);
    std::size_t steps = 0;
    for (std::size_t done = 0; done < count; ++done) {
        steps += check_derivation(random, carrier);
    }
    return steps;
}

TEST_CASE("each law refines in the denotational semantics", "[oracle]") {
    constexpr std::size_t wanted = 25;
    for (const Law& law : laws()) {
        INFO(law.name);
        CHECK(check_law(law, wanted, small, 1) == wanted);
    }
}

TEST_CASE("random derivations refine their specifications", "[oracle]") {
    CHECK(check_derivations(12, small, 2) >= 60);
}

TEST_CASE("the oracle notices each proviso and obligation that is switched off", "[oracle]") {
    CHECK(check_omissions(200, 3).size() >= 140);
}

TEST_CASE("the laws that make code refine over collections, maps, lists and pairs", "[oracle]") {
    constexpr std::size_t wanted = 80;
    for (const char* name : {"assign", "fassign", "choose", "alt", "iter"}) {
        INFO(name);
        CHECK(check_law(*find_law(name), wanted, small, with_data(4)) == wanted);
    }
}

TEST_CASE("the oracle notices each obligation about data that is switched off", "[oracle]") {
    const std::vector<std::pair<const char*, const char*>> checks{
        {"assign", "the map has the key"},
        {"assign", "the key lies in its map's type"},
        {"assign", "the collection of `max` or `min` is not empty"},
        {"assign", "the changed variable stays in its type"},
        {"assign", "the value lies in its variable's type"},
        {"assign", "the slice lies within its sequence"},
        {"assign", "the sequence is not empty"},
        {"assign", "the value has the field"},
        {"choose", "the key lies in its map's type"},
        {"choose", "the changed variable stays in its type"},
        {"choose", "the set has a member"},
        {"iter", "the variant decreases"},
    };
    std::map<std::string_view, Omissions> by_law;
    for (const auto& check : checks) {
        INFO(check.first << " without: " << check.second);
        if (!by_law.contains(check.first)) {
            by_law[check.first] = omissions_of(*find_law(check.first), 600, with_data(5));
        }
        CHECK(by_law[check.first][check.second] == Finding::DoesNotRefine);
    }
}

// benchmarks/soundness_oracle.py runs this, and reads the figures that it prints.
TEST_CASE("the long run of the soundness oracle", "[.][long-oracle]") {
    constexpr std::size_t on_small = 1000;
    constexpr std::size_t on_wide = 100;
    const std::uint32_t seed = Catch::rngSeed();
    std::size_t fewest = on_small + on_wide;
    for (const Law& law : laws()) {
        check_law(law, on_wide, small, with_data(seed));
        fewest = std::min(fewest, check_law(law, on_small, small, seed) +
                                      check_law(law, on_wide, wide, seed + 1));
    }
    CHECK(fewest == on_small + on_wide);
    const std::size_t steps =
        check_derivations(600, small, seed + 2) + check_derivations(25, wide, seed + 3);
    const std::vector<Finding> findings = check_omissions(1000, seed + 4);
    fmt::print("laws: {}\nfewest instances: {}\nderivation steps: {}\nchecks: {}\n"
               "caught by meaning: {}\ncaught by form: {}\n",
               laws().size(), fewest, steps, findings.size(),
               std::count(findings.begin(), findings.end(), Finding::DoesNotRefine),
               std::count(findings.begin(), findings.end(), Finding::IllFormed));
}

} // namespace
} // namespace tests
} // namespace uriel
