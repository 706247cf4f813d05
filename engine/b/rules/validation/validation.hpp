#pragma once

#include "engine/b/rules/model/schema.hpp"
#include "obligations/model/verdict.hpp"

#include <string>
#include <vector>

namespace uriel::obligations {
class Prover;
}

namespace uriel::engine::b::rules {

struct Validation {
    std::vector<std::string> failure; ///< why the rule is malformed; then the verdict is `Unproved`
    obligations::Verdict verdict;
    std::vector<std::string> warnings;
};

/// Proves that every application of the rule is sound, or finds values for which one is not.
/// `same` makes some of its variables one, which the rule's own proof takes to be different.
Validation validate(const Rule& rule, obligations::Prover& prover,
                    const logic::sets::IntegerBounds& bounds, const Assignment& same = {});

} // namespace uriel::engine::b::rules
