#include "engine/inference/calculation/bank.hpp"

#include "logic/terms/build.hpp"

#include <algorithm>

namespace uriel::engine::inference {
namespace {

using logic::Type;

constexpr std::size_t most_items = 30'000;

std::int64_t calculated(Op op, std::int64_t a, std::int64_t b) {
    std::int64_t result = 0;
    // The connectives guard their right sides, as they do in code.
    if (a != Bank::undefined && (op == Op::And || op == Op::Or)) {
        return (a != 0) == (op == Op::Or) ? a : b;
    }
    if (a == Bank::undefined || b == Bank::undefined) {
        return Bank::undefined;
    }
    switch (op) {
    case Op::Add: return __builtin_add_overflow(a, b, &result) ? Bank::undefined : result;
    case Op::Sub: return __builtin_sub_overflow(a, b, &result) ? Bank::undefined : result;
    case Op::Mul: return __builtin_mul_overflow(a, b, &result) ? Bank::undefined : result;
    case Op::Div: return b <= 0 ? Bank::undefined : a / b - (a % b < 0 ? 1 : 0);
    case Op::Mod: return b <= 0 ? Bank::undefined : a % b + (a % b < 0 ? b : 0);
    case Op::Max: return std::max(a, b);
    case Op::Min: return std::min(a, b);
    case Op::Neg: return -a;
    case Op::Abs: return std::abs(a);
    case Op::Not: return 1 - a;
    case Op::Eq: return a == b ? 1 : 0;
    case Op::Ne: return a != b ? 1 : 0;
    case Op::Lt: return a < b ? 1 : 0;
    case Op::Le: return a <= b ? 1 : 0;
    default: return Bank::undefined;
    }
}

} // namespace

Bank::Bank(const Terms& leaves, std::vector<Valuation> points) : points_(std::move(points)) {
    for (const Term leaf : leaves) {
        add({.leaf = leaf, .type = leaf.type(), .values = values_of(leaf)});
    }
    ends_.push_back(items_.size());
}

Bank::Values Bank::values_of(Term term) {
    const bool is_small = term.type() == Type::integer() || term.type() == Type::boolean();
    Values values;
    for (std::size_t point = 0; point < points_.size(); ++point) {
        const std::optional<Value> value = points_.value(point, term);
        if (!value || is_small) {
            values.push_back(value ? value->number().to_int64().value_or(undefined) : undefined);
            continue;
        }
        values.push_back(std::ranges::find(others_, *value) - others_.begin());
        if (values.back() == std::ssize(others_)) {
            others_.push_back(*value);
        }
    }
    return values;
}

Value Bank::decoded(std::int64_t value, Type type) const {
    if (type == Type::integer()) {
        return Value::of_number(value);
    }
    return type == Type::boolean() ? Value::of_bool(value != 0)
                                   : others_[static_cast<std::size_t>(value)];
}

void Bank::add(Item item) {
    std::uint64_t hash = item.type.hash();
    std::size_t missing = 0;
    for (const std::int64_t value : item.values) {
        hash = ((hash ^ (hash >> 29U)) + static_cast<std::uint64_t>(value)) * 0x9E37'79B9'7F4A'7C15;
        missing += value == undefined ? 1 : 0;
    }
    // What is undefined at most points can be of use only under a condition, and so only if small.
    const bool is_of_use = missing == 0 || (item.op ? 2 * missing : missing) < item.values.size();
    if (is_of_use && seen_.insert(hash).second) {
        items_.push_back(std::move(item));
    }
}

std::size_t Bank::up_to(std::size_t size) {
    while (ends_.size() <= size) {
        grow();
    }
    return ends_[size];
}

void Bank::grow() {
    const std::size_t size = ends_.size();
    for (std::size_t item = ends_[size - 2]; item < ends_[size - 1] && size <= 4; ++item) {
        combine(item, SIZE_MAX);
    }
    for (std::size_t left_size = 1; left_size + 1 < size; ++left_size) {
        const std::size_t right_size = size - 1 - left_size;
        for (std::size_t left = ends_[left_size - 1]; left < ends_[left_size]; ++left) {
            for (std::size_t right = ends_[right_size - 1];
                 right < ends_[right_size] && items_.size() < most_items; ++right) {
                combine(left, right);
            }
        }
    }
    ends_.push_back(items_.size());
}

void Bank::combine(std::size_t left, std::size_t right) {
    const bool is_unary = right == SIZE_MAX;
    const Type type = items_[left].type;
    const auto make = [&](std::initializer_list<Op> ops, Type result) {
        for (const Op op : ops) {
            Item item{.op = op,
                      .left = left,
                      .right = right,
                      .type = result,
                      .values = items_[left].values};
            const std::int64_t* other = items_[is_unary ? left : right].values.data();
            for (std::int64_t& value : item.values) {
                value = calculated(op, value, *other++);
            }
            add(std::move(item));
        }
    };
    if (type == Type::boolean() && (is_unary || items_[right].type == type)) {
        is_unary ? make({Op::Not}, type) : make({Op::And, Op::Or}, type);
    } else if (type == Type::integer() && is_unary) {
        make({Op::Neg, Op::Abs}, type);
    } else if (type == Type::integer() && items_[right].type == type) {
        if (left <= right) {
            make({Op::Add, Op::Max, Op::Min, Op::Mul}, type);
            make({Op::Ne, Op::Eq}, Type::boolean());
        }
        make({Op::Sub}, type);
        make({Op::Lt, Op::Le}, Type::boolean());
        if (!items_[right].op) {
            make({Op::Div, Op::Mod}, type);
        }
    } else if (!is_unary && left < right && items_[right].type == type) {
        make({Op::Ne, Op::Eq}, Type::boolean());
    }
}

Term Bank::term(std::size_t item) const {
    const Item& made = items_[item];
    if (!made.op) {
        return made.leaf;
    }
    if (made.right == SIZE_MAX) {
        return logic::make(*made.op, {term(made.left)});
    }
    const Term left = term(made.left);
    const Term right = term(made.right);
    const bool commutes =
        std::ranges::contains(std::array{Op::Add, Op::Max, Op::Min, Op::Eq, Op::Ne}, *made.op);
    return commutes && left.is(Op::Numeral) ? logic::make(*made.op, {right, left})
                                            : logic::make(*made.op, {left, right});
}

} // namespace uriel::engine::inference
