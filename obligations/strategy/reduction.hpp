// Private to uriel: not installed.
#pragma once

#include "obligations/kernel/rules.hpp"

#include <functional>

namespace uriel::obligations {

using kernel::Rules;
using kernel::Theorem;

/// A chain of inferences from a sequent down to the one premise that is still open.
class Reduction {
public:
    explicit Reduction(kernel::Sequent sequent) : open_(std::move(sequent)) {}

    [[nodiscard]] const kernel::Sequent& open() const { return open_; }

    /// Takes an inference from the open sequent, and theorems of all its premises but the last.
    /// Gives the names that it made.
    Terms then(kernel::Inference inference, std::vector<Theorem> settled = {}) {
        open_ = inference.premise();
        return steps_.emplace_back(std::move(inference), std::move(settled)).first.names();
    }

    /// Adds the lemma as a hypothesis, if `prove` gives a theorem of the sequent for it.
    template <typename Prove> bool cut(Term lemma, Prove prove) {
        kernel::Inference step = Rules::cut(open_, lemma);
        const std::optional<Theorem> proof = prove(step.premises().front());
        if (proof) {
            then(std::move(step), {*proof});
        }
        return proof.has_value();
    }

    /// These two add a hypothesis, and give it.
    Term instantiate(Term quantifier, const Terms& values) {
        then(Rules::instantiate(open_, quantifier, values));
        return open_.local.back();
    }
    Term assume_schema(std::string_view name, Term subject,
                       std::optional<Term> second = std::nullopt) {
        then(Rules::schema(open_, *schema_named(name), subject, second));
        return open_.local.back();
    }

    template <typename Predicate> void keep_if(Predicate is_kept) {
        Terms kept = open_.hypotheses();
        std::erase_if(kept, std::not_fn(is_kept));
        then(Rules::weaken(open_, kept));
    }

    /// From a theorem of the open sequent, if there is one, to that of the first.
    [[nodiscard]] std::optional<Theorem> conclude(std::optional<Theorem> theorem) const {
        for (auto step = steps_.rbegin(); theorem && step != steps_.rend(); ++step) {
            std::vector<Theorem> proofs = step->second;
            proofs.push_back(*theorem);
            theorem = step->first.conclude(proofs);
        }
        return theorem;
    }

private:
    kernel::Sequent open_;
    std::vector<std::pair<kernel::Inference, std::vector<Theorem>>> steps_;
};

/// Proves the premises after the `settled` ones in turn, up to the first at which `prove` fails.
template <typename Prove>
std::optional<Theorem> by_premises(const kernel::Inference& inference, Prove prove,
                                   std::vector<Theorem> settled = {}) {
    while (settled.size() < inference.premises().size()) {
        std::optional<Theorem> next = prove(inference.premises()[settled.size()]);
        if (!next) {
            return std::nullopt;
        }
        settled.push_back(std::move(*next));
    }
    return inference.conclude(settled);
}

} // namespace uriel::obligations
