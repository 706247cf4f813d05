#include "logic/values/plain_value.hpp"

#include "logic/data/datatype.hpp"

#include <algorithm>

namespace uriel::logic {
namespace {

using Scalar = std::function<Value(Type)>;

std::optional<Value> plain(Type type, const Scalar& scalar, std::vector<Type> open);

std::optional<std::vector<Value>> all_plain(std::span<const Type> types, const Scalar& scalar,
                                            const std::vector<Type>& open) {
    std::vector<Value> values;
    for (const Type type : types) {
        std::optional<Value> value = plain(type, scalar, open);
        if (!value) {
            return std::nullopt;
        }
        values.push_back(std::move(*value));
    }
    return values;
}

/// It holds no value of the datatypes in `open`, which are being made.
std::optional<Value> plain(Type type, const Scalar& scalar, std::vector<Type> open) {
    switch (type.kind()) {
    case TypeKind::Char: return Value::character('a');
    case TypeKind::Array: return Value::array({});
    case TypeKind::Bag: return Value::bag({});
    case TypeKind::Set:
    case TypeKind::FiniteSet: return Value::set({});
    case TypeKind::Map: return Value::map({});
    case TypeKind::Pair: {
        const auto halves = all_plain(type.parts(), scalar, open);
        return halves ? std::optional(Value::tuple(*halves)) : std::nullopt;
    }
    case TypeKind::Data: break;
    default: return type.is_scalar() ? std::optional(scalar(type)) : std::nullopt;
    }
    if (std::ranges::count(open, type) > 0) {
        return std::nullopt;
    }
    open.push_back(type);
    const std::vector<Datatype::Constructor>& constructors = type.datatype().constructors;
    for (std::size_t which = 0; which < constructors.size(); ++which) {
        if (auto fields = all_plain(field_types(type, which), scalar, open)) {
            return Value::constructed(which, constructors[which].name, std::move(*fields));
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<Value> plain_value(Type type, const Scalar& scalar) {
    return plain(type, scalar, {});
}

} // namespace uriel::logic
