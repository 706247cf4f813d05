#include "logic/values/value.hpp"

#include <algorithm>
#include <mutex>
#include <unordered_map>

#include <fmt/format.h>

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

/// The names of constructors, which values refer to by number.
class Names {
public:
    static Names& all() {
        static auto& names = *new Names;
        return names;
    }
    std::uint32_t number_of(std::string_view name) {
        const std::scoped_lock guard(lock_);
        const auto [place, is_new] = numbers_.try_emplace(std::string(name), names_.size());
        if (is_new) {
            names_.push_back(&place->first);
        }
        return place->second;
    }
    const std::string& at(std::uint32_t number) {
        const std::scoped_lock guard(lock_);
        return *names_.at(number);
    }

private:
    std::mutex lock_;
    std::unordered_map<std::string, std::uint32_t> numbers_;
    std::vector<const std::string*> names_;
};

std::string quoted(std::span<const Value> characters) {
    std::string text = "\"";
    for (const Value& character : characters) {
        const auto code = static_cast<std::uint32_t>(*character.number().to_int64());
        if (code == '"' || code == '\\' || code == '\n' || code == '\t') {
            text += {'\\', code == '\n' ? 'n' : code == '\t' ? 't' : static_cast<char>(code)};
        } else {
            text += code >= ' ' && code <= '~' ? std::string(1, static_cast<char>(code))
                                               : fmt::format("\\u{{{:X}}}", code);
        }
    }
    return text + '"';
}

const Value& key_of(const Value& entry) {
    return entry.items()[0];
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

Value Value::map(std::vector<Value> entries) {
    std::ranges::reverse(entries);
    std::ranges::stable_sort(entries, {}, key_of);
    const auto same_key = [](const Value& a, const Value& b) { return key_of(a) == key_of(b); };
    entries.erase(std::unique(entries.begin(), entries.end(), same_key), entries.end());
    return holding(ValueKind::Map, std::move(entries));
}

Value Value::constructed(std::size_t position, std::string_view name, std::vector<Value> fields) {
    Value value = holding(ValueKind::Data, std::move(fields));
    value.number_ = static_cast<std::int64_t>(position);
    value.name_ = Names::all().number_of(name);
    return value;
}

const std::string& Value::constructor() const {
    return Names::all().at(name_);
}

const Value* Value::find(const Value& key) const {
    const auto found = std::ranges::lower_bound(items(), key, {}, key_of);
    return found != items().end() && key_of(*found) == key ? &found->items()[1] : nullptr;
}

std::vector<Value>& Value::own_items() {
    if (items_.use_count() > 1) {
        items_ = std::make_shared<std::vector<Value>>(*items_);
    }
    return *items_;
}

void Value::append(Value item) {
    own_items().push_back(std::move(item));
}

void Value::store(const Value& key, Value value) {
    std::vector<Value>& entries = own_items();
    const auto place = std::ranges::lower_bound(entries, key, {}, key_of);
    if (place != entries.end() && key_of(*place) == key) {
        place->item(1) = std::move(value);
    } else {
        entries.insert(place, tuple({key, std::move(value)}));
    }
}

Value& Value::item(std::size_t position) {
    return own_items().at(position);
}

std::string Value::to_string() const {
    switch (kind_) {
    case ValueKind::Bool: return truth() ? "true" : "false";
    case ValueKind::Number: return number_.to_string();
    case ValueKind::Element: return "#" + number_.to_string();
    case ValueKind::Char: return "char(" + quoted(std::span(this, 1)) + ")";
    case ValueKind::Data: return constructor() + (items().empty() ? "" : listed("(", items(), ")"));
    case ValueKind::Map: {
        std::string text;
        for (const Value& entry : items()) {
            text += (text.empty() ? "" : ", ") + key_of(entry).to_string() + " |-> " +
                    entry.items()[1].to_string();
        }
        return "map{" + text + "}";
    }
    case ValueKind::Array:
        return !items().empty() && items()[0].kind() == ValueKind::Char ? quoted(items())
                                                                        : listed("[", items(), "]");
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
    if (a.items_ == b.items_ || (a.kind_ == ValueKind::Data && a.number_ != b.number_)) {
        return a.number_ <=> b.number_;
    }
    const auto left = a.items();
    const auto right = b.items();
    return std::lexicographical_compare_three_way(left.begin(), left.end(), right.begin(),
                                                  right.end());
}

} // namespace uriel::logic
