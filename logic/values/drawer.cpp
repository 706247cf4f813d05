#include "logic/values/drawer.hpp"

#include "logic/data/datatype.hpp"
#include "logic/sets/operators.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/values/plain_value.hpp"

#include <algorithm>

namespace uriel::logic {

Drawer::Drawer(std::vector<Number> landmarks, std::uint64_t seed)
    : random_(seed), landmarks_(std::move(landmarks)) {}

std::vector<Number> Drawer::landmarks_in(std::span<const Term> formulas) {
    std::vector<Number> landmarks;
    logic::visit(formulas, [&](Term part) {
        if (part.is(Op::Numeral) && part.number().abs() > 2) {
            landmarks.push_back(part.number().floor());
        }
        return true;
    });
    return landmarks;
}

void Drawer::restart(std::int64_t size, std::int64_t universe, const Carriers* carriers) {
    carriers_ = carriers;
    size_ = size;
    universe_ = universe;
    natural_ = chance(50);
    recent_numbers_.clear();
    recent_arrays_.clear();
}

std::int64_t Drawer::below(std::int64_t limit) {
    return static_cast<std::int64_t>(random_() % static_cast<std::uint64_t>(limit));
}

Number Drawer::number(bool may_be_large) {
    for (const std::vector<Number>* near : {&landmarks_, &recent_numbers_}) {
        if (may_be_large && !near->empty() && chance(20)) {
            const Number centre = (*near)[static_cast<std::size_t>(below(std::ssize(*near)))];
            return centre + (below(3) - 1);
        }
    }
    return natural_ || chance(70) ? below(size_ + 1) : -1 - below(size_);
}

Value Drawer::value(Type type, std::span<const std::optional<std::size_t>> lengths) {
    switch (type.kind()) {
    case TypeKind::Bool: return Value::of_bool(chance(50));
    case TypeKind::Int: return Value::of_number(recent_numbers_.emplace_back(number(size_ > 2)));
    case TypeKind::Real: {
        const Number whole = number(size_ > 2);
        return Value::of_number(size_ > 1 && chance(40) ? whole / 2 : whole);
    }
    case TypeKind::Declared: return member_of(type);
    case TypeKind::Array: return recent_arrays_.emplace_back(type, array(type, lengths)).second;
    case TypeKind::Bag: return Value::bag(members(type.element()));
    case TypeKind::Set:
    case TypeKind::FiniteSet: return Value::set(members(type.element()));
    case TypeKind::Char:
        return Value::character(chance(90) ? 'a' + below(size_ + 1) : ' ' + below('~' - ' '));
    case TypeKind::Map: return Value::map(members(Type::pair(type.parts()[0], type.parts()[1])));
    case TypeKind::Data: return constructed(type);
    case TypeKind::Unknown:
    case TypeKind::Pair:
    case TypeKind::Record: break;
    }
    std::vector<Value> parts;
    for (const Type part : type.parts()) {
        parts.push_back(value(part));
    }
    return Value::tuple(std::move(parts));
}

Value Drawer::constructed(Type type) {
    const Datatype& shape = type.datatype();
    constexpr std::int64_t deepest = 4;
    if (shape.is_recursive && depth_ >= std::min(size_, deepest)) {
        return *plain_value(type, [&](Type scalar) { return value(scalar); });
    }
    auto which = static_cast<std::size_t>(below(std::ssize(shape.constructors)));
    if (shape.is_recursive && which == shape.base &&
        depth_ < 2) { // or half of all lists would be empty
        which = static_cast<std::size_t>(below(std::ssize(shape.constructors)));
    }
    depth_ += shape.is_recursive ? 1 : 0;
    std::vector<Value> fields;
    for (const Type field : field_types(type, which)) {
        fields.push_back(value(field));
    }
    depth_ -= shape.is_recursive ? 1 : 0;
    return Value::constructed(which, shape.constructors[which].name, std::move(fields));
}

Value Drawer::member_of(Type declared) {
    if (declared == sets::string_type()) {
        const Valuation none;
        return *Evaluator(none).evaluate(
            sets::string_literal(std::string(static_cast<std::size_t>(below(3)), 'a')));
    }
    const bool is_sized = carriers_ != nullptr && carriers_->contains(declared);
    return Value::element(below(is_sized ? carriers_->at(declared) : universe_));
}

std::vector<Value> Drawer::members(Type element) {
    constexpr std::int64_t most = 5;
    std::vector<Value> items(static_cast<std::size_t>(below(std::min(size_ + 2, most))));
    for (Value& item : items) {
        item = value(element);
    }
    return items;
}

Value Drawer::array(Type type, std::span<const std::optional<std::size_t>> lengths) {
    const std::size_t length =
        !lengths.empty() && lengths[0] ? *lengths[0] : static_cast<std::size_t>(below(size_ + 2));
    std::vector<Value> items;
    const auto twin =
        std::find_if(recent_arrays_.rbegin(), recent_arrays_.rend(), [&](const auto& recent) {
            return recent.first == type && recent.second.items().size() == length;
        });
    if (twin != recent_arrays_.rend() && length > 0 && chance(60)) {
        items.assign(twin->second.items().begin(), twin->second.items().end());
        while (chance(50)) {
            const auto first = static_cast<std::size_t>(below(std::ssize(items)));
            std::swap(items[first], items[static_cast<std::size_t>(below(std::ssize(items)))]);
        }
    }
    while (items.size() < length) {
        items.push_back(value(type.element(), lengths.subspan(lengths.empty() ? 0 : 1)));
    }
    if (chance(30)) {
        std::sort(items.begin(),
                  chance(50) ? items.end() : items.begin() + below(std::ssize(items) + 1));
    }
    return Value::array(std::move(items));
}

} // namespace uriel::logic
