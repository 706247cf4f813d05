#include "engine/lucid/run/sample.hpp"

#include "logic/terms/function.hpp"

#include <fmt/core.h>

namespace uriel::engine::lucid {
namespace {

using logic::Op;

std::string why_undefined(const Stream& cause) {
    if (cause.form == Form::Variable) {
        return fmt::format("the definition of `{}` is circular", cause.name);
    }
    switch (cause.form) {
    case Form::Strict: break;
    case Form::Undefined: return "it is `undefined`";
    case Form::Binder: return "a quantifier or fold ranges over an undefined value";
    default:
        return cause.traits.ill_founded ? "a definition is circular"
                                        : "the condition of `asa` is never true";
    }
    switch (cause.op) {
    case Op::Power: return "an exponent is negative";
    case Op::Select: return "an index is out of range";
    case Op::Apply:
        return fmt::format("`{}` is applied outside its parameters' types",
                           cause.term.function().name);
    default: return "it divides by zero";
    }
}

} // namespace

std::string to_string(const Sample& sample) {
    if (sample.known()) {
        return sample.value.to_string();
    }
    return sample.status == Status::Undefined ? "undefined" : "?";
}

std::string explain(const Program& program, const Sample& sample) {
    const Stream& cause = program[sample.cause];
    if (sample.status == Status::Undefined) {
        return why_undefined(cause);
    }
    if (sample.status == Status::Pending) {
        return cause.form == Form::Asa
                   ? "the fuel ran out before the condition of `asa` came true"
                   : "the fuel ran out, so a definition may be circular or may not end";
    }
    return cause.form == Form::Binder ? "a quantifier or fold cannot be enumerated"
                                      : "a value is unspecified, or too large to compute";
}

} // namespace uriel::engine::lucid
