#pragma once

#include "logic/values/value.hpp"
#include "smt/script/script.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::smt {

enum class Status : std::uint8_t {
    Unknown, ///< the solver gave up or spent its effort, as it will again
    Sat,
    Unsat,
    OutOfTime,
    Fault, ///< the solver crashed, reported an error or printed something that is no answer
};

struct Answer {
    Status status = Status::Unknown;
    /// Z3 stopped at its limit, not for want of things to try.
    bool effort_spent = false;
    std::string solver;
    /// The positions of the tracked formulas that `unsat` needs.
    std::vector<std::size_t> core;
    /// Of the probes. Members of an uninterpreted sort are elements, numbered as they are met. An
    /// irrational number and a pair have no value here.
    std::vector<std::optional<logic::Value>> values;
    /// What the solver printed, or for a fault what went wrong.
    std::string transcript;
};

/// Reads `sat` and then the probes' values, `unsat` and then the core, `unknown`, or the worker's
/// `spent`. Anything more or less is a fault.
Answer read_answer(std::string_view transcript, const Script& script);

/// Whether the text is one or more whole S-expressions and a line end.
bool is_complete(std::string_view text);

} // namespace uriel::smt
