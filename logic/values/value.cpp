#include "logic/values/value.hpp"

#include <algorithm>

namespace uriel::logic {
namespace {

std::string listed(const char* open, std::span<const Value> items, const char* close) {
    std::string text = open;
    const char* separator = "";
    for (const Value& item : items) {
        text += separator + item.to_string();
        separator = ", ";
    }
    return text + close;
}

} // namespace

Value Value::holding(ValueKind kind, std::vector<Value> items) {
    Value value(kind, 0);
    value.items_ = std::make_shared<std::vector<Value>>(std::move(items));
    return value;
}

Value Value::array(std::vector<Value> items) {
    return holding(ValueKind::Array, std::move(items));
}

Value Value::bag(std::vector<Value> items) {
    std::sort(items.begin(), items.end());
    return holding(ValueKind::Bag, std::move(items));
}

Value Value::set(std::vector<Value> items) {
    std::sort(items.begin(), items.end());
    items.erase(std::unique(items.begin(), items.end()), items.end());
    return holding(ValueKind::Set, std::move(items));
}

Value Value::tuple(std::vector<Value> items) {
    return holding(ValueKind::Tuple, std::move(items));
}

std::optional<std::size_t> Value::position_of(const Value& index) const {
    const std::optional<std::int64_t> position = index.number().to_int64();
    if (!position || *position < 0 || *position >= std::ssize(items())) {
        return std::nullopt;
    }
    return static_cast<std::size_t>(*position);
}

Value& Value::item(std::size_t position) {
    if (items_.use_count() > 1) {
        items_ = std::make_shared<std::vector<Value>>(*items_);
    }
    return items_->at(position);
}

std::string Value::to_string() const {
    switch (kind_) {
    case ValueKind::Bool: return truth() ? "true" : "false";
    case ValueKind::Number: return number_.to_string();
    case ValueKind::Element: return "#" + number_.to_string();
    case ValueKind::Array: return listed("[", items(), "]");
    case ValueKind::Bag: return listed("bag{", items(), "}");
    case ValueKind::Set: return listed("{", items(), "}");
    case ValueKind::Tuple: break;
    }
    return listed("(", items(), ")");
}

std::strong_ordering operator<=>(const Value& a, const Value& b) {
    if (a.kind_ != b.kind_) {
        return a.kind_ <=> b.kind_;
    }
    if (a.items_ == b.items_) {
        return a.number_ <=> b.number_;
    }
    const auto left = a.items();
    const auto right = b.items();
    return std::lexicographical_compare_three_way(left.begin(), left.end(), right.begin(),
                                                  right.end());
}

} // namespace uriel::logic
