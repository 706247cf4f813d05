// Private to uriel: not installed.
#pragma once

#include "obligations/model/verdict.hpp"

#include <optional>
#include <string>
#include <vector>

namespace uriel::obligations {

/// What became of a sequent, in its own names: the one record that the cache keeps.
struct Finding {
    Outcome outcome = Outcome::Unproved;
    std::string by;
    /// The positions of the statements that the proof needs.
    std::vector<std::size_t> statements;

    /// The piece that is false or undecided.
    std::size_t piece = 0;
    std::vector<NamedValue> values;
    /// The value that unspecified terms must have, and the operator of one of them.
    std::optional<std::pair<std::int64_t, int>> unspecified;

    int rounds = 0;
    int inductions = 0;
    double seconds_allowed = 0;
    bool out_of_time = false;
    /// The limit that stopped the work, if any.
    std::string limit;
    /// A solver failed, so another run may do better.
    bool had_fault = false;

    /// The counterexample itself: values by the names of `values`, and the sizes of types.
    std::map<std::string, logic::Value> exact;
    std::map<std::string, std::int64_t> carriers;
    std::vector<std::string> oracles;
    /// Where the sequent is in the user's own names: the piece as text, and sentences about it.
    std::string conjunct;
    std::vector<std::string> notes;
    /// Only a checker of certificates has any, so they are not in the record.
    std::vector<std::string> warnings;
    /// Every method had its turn before the time ran out.
    bool was_exhausted = false;

    [[nodiscard]] std::string to_record() const;
    static std::optional<Finding> from_record(const std::string& record);
};

} // namespace uriel::obligations
