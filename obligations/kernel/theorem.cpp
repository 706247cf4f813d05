#include "obligations/kernel/theorem.hpp"

#include <algorithm>
#include <array>

namespace uriel::obligations::kernel {
namespace {

template <typename Item> void unite(std::vector<Item>& items, const std::vector<Item>& more) {
    items.insert(items.end(), more.begin(), more.end());
    std::sort(items.begin(), items.end());
    items.erase(std::unique(items.begin(), items.end()), items.end());
}

std::ptrdiff_t cost_of(std::string_view prover) {
    static constexpr std::array<std::string_view, 4> provers{"simplifier", "evaluator", "z3",
                                                             "cvc5"};
    return std::ranges::find(provers, prover) - provers.begin();
}

} // namespace

Inference::Inference(Sequent conclusion, Step step, std::vector<Sequent> premises,
                     std::vector<Terms> names)
    : conclusion_(std::move(conclusion)), step_(std::move(step)), premises_(std::move(premises)),
      names_(std::move(names)) {
    names_.resize(premises_.size());
    // No rule may take in what is not a formula.
    static_cast<void>(conclusion_.newest());
    std::ranges::for_each(step_.terms, admitted);
}

Theorem Inference::conclude(const std::vector<Theorem>& proofs) const {
    require(std::ranges::equal(proofs, premises_, {}, &Theorem::sequent),
            "the theorems are not those of the rule's premises");
    Trace trace{step_};
    for (const Theorem& proof : proofs) {
        trace.premises.push_back(proof.trace_);
    }
    Theorem theorem(conclusion_, std::move(trace));
    if (step_.rule == Rule::Statement) {
        theorem.statements_.push_back(static_cast<std::size_t>(step_.numbers.at(0)));
    }
    for (const Theorem& proof : proofs) {
        unite(theorem.statements_, proof.statements_);
        unite(theorem.oracles_, proof.oracles_);
        if (cost_of(proof.by_) > cost_of(theorem.by_)) {
            theorem.by_ = proof.by_;
        }
    }
    return theorem;
}

} // namespace uriel::obligations::kernel
