#include "logic/values/value.hpp"

#include <algorithm>
#include <mutex>
#include <set>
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

/// What the items of a map or a set are sorted by.
struct ByKey {
    using is_transparent = void;
    struct Key {
        const Value& value;
    };

    [[nodiscard]] const Value& key(const Value& item) const { return is_map ? key_of(item) : item; }
    bool operator()(const Value& a, const Value& b) const { return key(a) < key(b); }
    bool operator()(const Value& a, Key b) const { return key(a) < b.value; }
    bool operator()(Key a, const Value& b) const { return a.value < key(b); }

    bool is_map;
};

/// Copies in several threads may share unsettled items. Keys may hold sets, hence the recursion.
std::recursive_mutex settling;

} // namespace

struct Value::Newcomers {
    std::set<Value, ByKey> items;
};

Value Value::holding(ValueKind kind, std::vector<Value> items) {
    Value value(kind, 0);
    const std::size_t size = items.size();
    value.items_ = std::make_shared<Items>(std::move(items), size);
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

void Value::settle() const {
    const std::scoped_lock guard(settling);
    if (!items_->newcomers) {
        return;
    }
    std::vector<Value>& all = items_->settled;
    const std::set<Value, ByKey>& newcomers = items_->newcomers->items;
    const auto middle = all.insert(all.end(), newcomers.begin(), newcomers.end());
    std::inplace_merge(all.begin(), middle, all.end(), newcomers.key_comp());
    items_->newcomers.reset();
    items_->is_unsettled.store(false, std::memory_order_release);
}

/// Of an entry of a map, the result points at the value, which settling does not move.
const Value* Value::find_item(const Value& key) const {
    const ByKey order{kind_ == ValueKind::Map};
    const auto found = [&](const Value& item) { return order.is_map ? &item.items()[1] : this; };
    std::unique_lock guard(settling, std::defer_lock);
    if (items_->is_unsettled.load(std::memory_order_acquire)) {
        guard.lock();
    }
    if (items_->newcomers) {
        const std::set<Value, ByKey>& newcomers = items_->newcomers->items;
        if (const auto place = newcomers.find(ByKey::Key{key}); place != newcomers.end()) {
            return found(*place);
        }
    }
    const std::vector<Value>& all = items_->settled;
    const auto place = std::lower_bound(all.begin(), all.end(), ByKey::Key{key}, order);
    return place != all.end() && order.key(*place) == key ? found(*place) : nullptr;
}

const Value* Value::find(const Value& key) const {
    return find_item(key);
}

bool Value::has_member(const Value& member) const {
    return find_item(member) != nullptr;
}

Value::Items& Value::own_items() {
    if (items_.use_count() > 1) {
        const std::span<const Value> shared = items();
        items_ = std::make_shared<Items>(std::vector(shared.begin(), shared.end()), shared.size());
    }
    return *items_;
}

void Value::append(Value item) {
    Items& own = own_items();
    own.settled.push_back(std::move(item));
    ++own.size;
}

/// Its key is new, and the items are this value's own.
void Value::add_item(Value item) {
    const ByKey order{kind_ == ValueKind::Map};
    ++items_->size;
    if (!items_->newcomers && (items_->settled.empty() || order(items_->settled.back(), item))) {
        return items_->settled.push_back(std::move(item));
    }
    if (!items_->newcomers) {
        items_->newcomers = std::make_shared<Newcomers>(std::set<Value, ByKey>(order));
        items_->is_unsettled = true;
    }
    items_->newcomers->items.insert(std::move(item));
}

void Value::store(const Value& key, Value value) {
    Items& own = own_items();
    const ByKey order{true};
    const auto place =
        std::lower_bound(own.settled.begin(), own.settled.end(), ByKey::Key{key}, order);
    if (place != own.settled.end() && key_of(*place) == key) {
        place->item(1) = std::move(value);
        return;
    }
    if (own.newcomers) {
        std::set<Value, ByKey>& newcomers = own.newcomers->items;
        if (const auto old = newcomers.find(ByKey::Key{key}); old != newcomers.end()) {
            newcomers.erase(old);
            --own.size;
        }
    }
    add_item(tuple({key, std::move(value)}));
}

void Value::insert(Value member) {
    if (!has_member(member)) {
        own_items();
        add_item(std::move(member));
    }
}

Value& Value::item(std::size_t position) {
    return own_items().settled.at(position);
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
