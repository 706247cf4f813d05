#include "logic/values/shrink.hpp"

#include <algorithm>

namespace uriel::logic {
namespace {

using Values = std::vector<Value>;

std::vector<Number> simpler_numbers(const Number& number) {
    constexpr std::size_t most = 70; // a huge number is halved again on the next turn
    if (!number.is_integer()) {
        return {0, number.floor(), number.ceiling()};
    }
    std::vector<Number> simpler;
    for (Number small = 0; small < std::min(number.abs(), Number(2)); small = small + 1) {
        simpler.push_back(small);
    }
    for (Number step = number.abs().div(2); !step.is_zero() && simpler.size() < most;
         step = step.div(2)) {
        simpler.push_back(number - step * number.sign());
    }
    if (number.sign() < 0) {
        simpler.push_back(-number);
    }
    return simpler;
}

Values simpler_wholes(const Value& whole, const std::function<Value(Values)>& make,
                      bool may_lose_items) {
    const Values items(whole.items().begin(), whole.items().end());
    Values simpler;
    for (std::ptrdiff_t at = 0; may_lose_items && at < std::ssize(items); ++at) {
        Values fewer = items;
        fewer.erase(fewer.begin() + at);
        simpler.push_back(make(std::move(fewer)));
    }
    for (std::size_t at = 0; at < items.size(); ++at) {
        for (Value& item : simpler_values(items[at])) {
            Values changed = items;
            changed[at] = std::move(item);
            simpler.push_back(make(std::move(changed)));
        }
    }
    return simpler;
}

} // namespace

std::vector<Value> simpler_values(const Value& value) {
    Values simpler;
    switch (value.kind()) {
    case ValueKind::Bool: return value.truth() ? Values{Value::of_bool(false)} : Values();
    case ValueKind::Number:
    case ValueKind::Element:
        for (const Number& number : simpler_numbers(value.number())) {
            simpler.push_back(value.kind() == ValueKind::Number
                                  ? Value::of_number(number)
                                  : Value::element(*number.to_int64()));
        }
        break;
    case ValueKind::Array: return simpler_wholes(value, Value::array, true);
    case ValueKind::Bag: return simpler_wholes(value, Value::bag, true);
    case ValueKind::Set: return simpler_wholes(value, Value::set, true);
    case ValueKind::Tuple: return simpler_wholes(value, Value::tuple, false);
    case ValueKind::Map: return simpler_wholes(value, Value::map, true);
    case ValueKind::Char: return value.number() == 'a' ? Values() : Values{Value::character('a')};
    case ValueKind::Data:
        return simpler_wholes(
            value,
            [&](Values fields) {
                return Value::constructed(static_cast<std::size_t>(*value.number().to_int64()),
                                          value.constructor(), std::move(fields));
            },
            false);
    }
    return simpler;
}

Valuation shrink(Valuation values, std::span<const Term> names, int tries,
                 const Simplification& offer) {
    const auto simplifies = [&](Term name) {
        for (const Value& simpler :
             tries > 0 && values.contains(name) ? simpler_values(values.at(name)) : Values()) {
            if (tries-- <= 0) {
                break;
            }
            if (std::optional<Valuation> changed = offer(values, name, simpler)) {
                values = std::move(*changed);
                return true;
            }
        }
        return false;
    };
    for (bool changed = true; changed;) {
        changed = std::ranges::any_of(names, simplifies);
    }
    return values;
}

} // namespace uriel::logic
