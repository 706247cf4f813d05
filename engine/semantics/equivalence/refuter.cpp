#include "engine/semantics/equivalence/refuter.hpp"

#include "engine/semantics/testing/possibility.hpp"

#include <utility>

namespace uriel::engine::semantics {

using logic::Valuation;
using obligations::Outcome;
using obligations::Verdict;

namespace {

constexpr std::uint64_t fuel_at_random = 5'000;
constexpr std::uint64_t fuel_to_confirm = 500'000;
constexpr std::size_t undecided_inputs = 8;

} // namespace

Refuter::Refuter(const Equivalence& claim, obligations::Prover& prover, std::uint64_t seed)
    : scope_(claim.scope), prover_(prover), comparison_(claim), space_(input_space(claim)),
      inputs_(space_, prover, seed),
      both_(Program::sequence({claim.programs[0], claim.programs[1]})) {}

std::optional<Verdict> Refuter::at_random(int count) {
    for (; count > 0 && undecided_.size() < undecided_inputs; --count) {
        const std::optional<Valuation> input = inputs_.next_by_chance();
        if (!input) {
            break;
        }
        const Finding finding = comparison_.trial(*input, fuel_at_random).finding;
        if (finding == Finding::Failed) {
            return refutation(shrunk(*input));
        }
        if (finding == Finding::Undecided) {
            undecided_.push_back(*input);
        }
    }
    return std::nullopt;
}

std::optional<Verdict> Refuter::confirm(const Verdict& hint, bool is_exact) {
    const std::optional<Valuation> input = inputs_.complete_from(hint);
    if (!input) {
        return std::nullopt;
    }
    if (comparison_.trial(*input, fuel_to_confirm).finding == Finding::Failed) {
        return refutation(shrunk(*input));
    }
    if (is_exact && !runs_are_complete(*input) && is_possible(*input, scope_, prover_)) {
        return Verdict{
            .outcome = Outcome::Refuted,
            .by = hint.by,
            .counterexample = space_.describe(*input),
            .notes = {"from this state one program has a final state that the other has not"}};
    }
    undecided_.insert(undecided_.begin(), *input);
    return std::nullopt;
}

std::optional<Verdict> Refuter::by_exclusion(const Summaries& summaries, Attempts& attempts) {
    const auto excludes = [&](std::size_t program, const Valuation& from, const Valuation& to) {
        return attempts.proves(scope_, summaries.exclusion(program, space_.name_terms(), from, to));
    };
    for (const Valuation& input : std::exchange(undecided_, {})) {
        if (std::optional<Verdict> verdict = refutation(input, excludes)) {
            return verdict;
        }
    }
    return std::nullopt;
}

bool Refuter::runs_are_complete(const Valuation& input) const {
    return comparison_.code(0).all(input, {fuel_to_confirm}).is_complete() &&
           comparison_.code(1).all(input, {fuel_to_confirm}).is_complete();
}

Valuation Refuter::shrunk(const Valuation& input) {
    return inputs_.shrink(input, [&](const Valuation& simpler) {
        return comparison_.trial(simpler, fuel_at_random).finding == Finding::Failed;
    });
}

std::optional<Verdict> Refuter::refutation(const Valuation& input,
                                           const Comparison::Exclusion& excludes) {
    const Trial trial =
        comparison_.trial(input, excludes ? fuel_at_random : fuel_to_confirm, excludes);
    if (trial.finding != Finding::Failed ||
        !is_possible(with_default_starts(input, both_), scope_, prover_)) {
        return std::nullopt;
    }
    return Verdict{.outcome = Outcome::Refuted,
                   .by = "interpreter",
                   .counterexample = space_.describe(input),
                   .notes = {trial.fault.message}};
}

} // namespace uriel::engine::semantics
