// The evaluator's operators on values: those that need no other time than the present.
#include "engine/lucid/encoding/partial.hpp"
#include "engine/lucid/run/evaluator.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/operator_table.hpp"

#include <algorithm>

namespace uriel::engine::lucid {
namespace {

using logic::Number;
using logic::Op;
using logic::Term;
using logic::Value;

/// What a call of a function, or a quantifier, is charged.
constexpr std::uint64_t price_of_term = 20;
constexpr std::uint64_t price_of_proof = 20'000;
/// How far back a `hitherto` with a bound variable in it is written out.
constexpr Time longest_expansion = 200;

std::optional<bool> relate(Op op, const Value& a, const Value& b) {
    switch (op) {
    case Op::Eq: return a == b;
    case Op::Lt: return a.number() < b.number();
    case Op::Le: return a.number() <= b.number();
    default: return std::nullopt;
    }
}

/// Nothing outside the operator's domain.
std::optional<Number> calculate(Op op, const Number& a, const Number& b) {
    switch (op) {
    case Op::Add: return a + b;
    case Op::Sub: return a - b;
    case Op::Mul: return a * b;
    case Op::Divide: return b.is_zero() ? std::nullopt : std::optional(a / b);
    case Op::Div: return b.is_zero() ? std::nullopt : std::optional(a.div(b));
    case Op::Mod: return b.is_zero() ? std::nullopt : std::optional(a.mod(b));
    case Op::Power: return b.sign() < 0 ? std::nullopt : std::optional(a.pow(b));
    case Op::Min: return std::min(a, b);
    default: return std::max(a, b);
    }
}

/// Fuel stands for time, which large numbers take more of.
std::uint64_t price(Op op, const Number& a, const Number& b, const Number& result) {
    if (a.to_int64() && b.to_int64() && result.to_int64()) {
        return 0;
    }
    const std::size_t bits = std::max({a.bits(), b.bits(), result.bits()});
    if (op == Op::Power || !result.is_integer()) {
        return bits / 8;
    }
    return bits / 256 + (op == Op::Add || op == Op::Sub ? 0 : std::min(a.bits(), b.bits()) / 8);
}

} // namespace

/// Writes a binder as a term: what is free of its variables is evaluated, and given a name.
class Evaluator::Residue {
public:
    explicit Residue(Evaluator& evaluator) : evaluator_(evaluator) {}

    Partial expand(Id id, Frame& frame, Time time) {
        const Stream& stream = evaluator_.program_[id];
        const std::vector<Id>& operands = stream.operands;
        switch (stream.form) {
        case Form::First: return of(operands[0], frame, 0);
        case Form::Next: return of(operands[0], frame, time + 1);
        case Form::Latest: return of(operands[0], *frame.outer, frame.outer_time);
        case Form::Fby:
            return time == 0 ? of(operands[0], frame, 0) : of(operands[1], frame, time - 1);
        case Form::Hitherto: return time <= longest_expansion ? past(id, frame, time) : give_up(id);
        case Form::Asa: return give_up(id);
        default: break;
        }
        std::vector<Partial> parts;
        for (const Id operand : operands) {
            parts.push_back(of(operand, frame, time));
        }
        return combine(stream, parts);
    }

    logic::Valuation values;
    std::optional<Sample> obstacle;

private:
    Partial of(Id id, Frame& frame, Time time) {
        const Stream& stream = evaluator_.program_[id];
        if (!stream.open.empty() || stream.form == Form::Value) {
            Partial part = expand(id, frame, time);
            part.value = logic::coerce(part.value, stream.type);
            return part;
        }
        const Sample sample = obstacle ? *obstacle : evaluator_.eval(id, frame, time);
        if (!sample.known()) {
            obstacle = sample.status == Status::Undefined ? obstacle : sample;
            return Partial::undefined(stream.type);
        }
        const Term name = logic::variable("@" + std::to_string(values.size()), stream.type);
        values.emplace(name, sample.value);
        return Partial::of(name);
    }

    Partial past(Id id, Frame& frame, Time time) {
        Partial all = Partial::of(logic::boolean(true));
        for (Time earlier = 0; earlier < time; ++earlier) {
            all = conjoin(all, of(evaluator_.program_[id].operands[0], frame, earlier));
        }
        return all;
    }

    Partial give_up(Id id) {
        obstacle = Sample{.status = Status::Unknown, .cause = id};
        return Partial::undefined(evaluator_.program_[id].type);
    }

    Evaluator& evaluator_;
};

Sample Evaluator::strict(Id id, Frame& frame, Time time) {
    const Stream& stream = program_[id];
    const logic::OperatorRow& row = logic::row_of(stream.op);
    const bool is_relation =
        row.family == logic::Family::Equality || row.family == logic::Family::Order;
    if (row.arity != 2 || !(is_relation || row.family == logic::Family::Ring ||
                            row.family == logic::Family::Arithmetic)) {
        return general(id, frame, time);
    }
    Sample left = eval(stream.operands[0], frame, time);
    if (!left.known()) {
        return left;
    }
    Sample right = eval(stream.operands[1], frame, time);
    return right.known() ? arithmetic(id, left.value, right.value) : right;
}

Sample Evaluator::arithmetic(Id id, const Value& left, const Value& right) {
    const Op op = program_[id].op;
    if (const std::optional<bool> related = relate(op, left, right)) {
        return {.value = Value::of_bool(*related)};
    }
    try {
        std::optional<Number> result = calculate(op, left.number(), right.number());
        if (!result) {
            return {.status = Status::Undefined, .cause = id};
        }
        spent_ += price(op, left.number(), right.number(), *result);
        return {.value = Value::of_number(std::move(*result))};
    } catch (const logic::LimitExceeded&) {
        spent_ += logic::max_number_bits / 16;
        return {.status = Status::Unknown, .cause = id};
    }
}

Sample Evaluator::general(Id id, Frame& frame, Time time) {
    const Stream& stream = program_[id];
    std::vector<Value> values;
    for (const Id operand : stream.operands) {
        Sample sample = eval(operand, frame, time);
        if (!sample.known()) {
            return sample;
        }
        values.push_back(std::move(sample.value));
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
        valuation_[placeholder(i, program_[stream.operands[i]].type)] = std::move(values[i]);
    }
    Sample accepted = value_of(id, stream.guard);
    if (!accepted.is(true)) {
        return accepted.known() ? Sample{.status = Status::Undefined, .cause = id} : accepted;
    }
    return value_of(id, stream.term);
}

Sample Evaluator::binder(Id id, Frame& frame, Time time) {
    Residue residue(*this);
    const Partial written = residue.expand(id, frame, time);
    if (residue.obstacle) {
        return *residue.obstacle;
    }
    for (auto& [name, value] : residue.values) {
        valuation_[name] = std::move(value);
    }
    if (!written.is_total() && program_[id].type.is(logic::TypeKind::Bool)) {
        const Sample yes = value_of(id, written.yes);
        const Sample no = yes.is(true) ? yes : value_of(id, written.no);
        if (no.is(true)) {
            return {.value = Value::of_bool(yes.is(true))};
        }
        return {.status = yes.known() && no.known() ? Status::Undefined : Status::Unknown,
                .cause = id};
    }
    Sample defined = value_of(id, written.defined);
    if (!defined.is(true)) {
        return defined.known() ? Sample{.status = Status::Undefined, .cause = id} : defined;
    }
    return value_of(id, written.value);
}

Sample Evaluator::value_of(Id id, Term term) {
    std::optional<Value> value;
    try {
        value = terms_.evaluate(term);
    } catch (const logic::LimitExceeded&) {
        spent_ += logic::max_number_bits / 16;
        return {.status = Status::Unknown, .cause = id};
    }
    spent_ += terms_.spent() + (term.is(Op::True) ? 0 : price_of_term);
    if (value) {
        return {.value = std::move(*value)};
    }
    if (oracle_ && term.type().is(logic::TypeKind::Bool)) {
        spent_ += price_of_proof;
        if (const std::optional<bool> holds = oracle_(term, valuation_)) {
            return {.value = Value::of_bool(*holds)};
        }
    }
    return {.status = Status::Unknown, .cause = id};
}

} // namespace uriel::engine::lucid
