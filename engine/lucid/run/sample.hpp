#pragma once

#include "engine/lucid/program/program.hpp"
#include "logic/values/value.hpp"

#include <cstdint>
#include <string>

namespace uriel::engine::lucid {

using Time = std::int64_t;

enum class Status : std::uint8_t {
    Known,
    Undefined, ///< for certain, in the least fixed point
    Unknown,   ///< it has a value or none, but running cannot tell
    Pending,   ///< the fuel ran out
};

/// What a stream is at one time.
struct Sample {
    Status status = Status::Known;
    Id cause = 0; ///< the stream at fault, when there is no value
    logic::Value value;

    [[nodiscard]] bool known() const { return status == Status::Known; }
    [[nodiscard]] bool is(bool truth) const { return known() && value.truth() == truth; }
    [[nodiscard]] bool is_surely_not_true() const {
        return status == Status::Undefined || is(false);
    }
};

/// The value, `undefined`, or `?` where the evaluator cannot tell.
std::string to_string(const Sample& sample);
/// Why a sample has no value.
std::string explain(const Program& program, const Sample& sample);

} // namespace uriel::engine::lucid
