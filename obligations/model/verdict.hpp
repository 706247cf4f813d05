#pragma once

#include "logic/values/value.hpp"

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::obligations {

struct Fact;
using FactPtr = std::shared_ptr<const Fact>;

/// The default is no success.
enum class Outcome : std::uint8_t { Unproved, Refuted, Proved };

struct NamedValue {
    std::string name;
    std::string value;

    bool operator==(const NamedValue& other) const = default;
};

/// What became of one obligation. `Proved` is relative to `leans_on`: the graph has the last word.
struct Verdict {
    Outcome outcome = Outcome::Unproved;
    /// "simplifier", "z3", "cvc5", "evaluator", or the name of a procedure.
    std::string by;
    std::vector<FactPtr> leans_on;
    /// The part of the formula that is false or undecided; empty when that is all of it.
    std::string conjunct;
    /// Confirmed values, in the user's own names.
    std::vector<NamedValue> counterexample;
    /// Sentences for the user: what was tried, what would help, which rule fired.
    std::vector<std::string> notes;
    bool cached = false;
    double seconds = 0;
    /// The counterexample's values themselves, by the same names. A name that stands for an
    /// infinite set has none.
    std::map<std::string, logic::Value> values;
    /// What the proof believed on the word of something outside the kernel.
    std::vector<std::string> oracles;
    /// What users should hear of a proof, such as that only one solver confirms a leaf.
    std::vector<std::string> warnings;
};

std::string_view to_string(Outcome outcome);

} // namespace uriel::obligations
