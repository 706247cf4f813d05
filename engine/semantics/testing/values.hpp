#pragma once

#include "logic/terms/domain.hpp"
#include "logic/values/shrink.hpp"
#include "logic/values/value.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <random>
#include <string_view>
#include <vector>

namespace uriel::engine::semantics {

/// Reads a value of the type as `Value::to_string` writes it.
std::optional<logic::Value> parse_value(std::string_view text, logic::Type type);

/// The formula that says that the term has the value. The member `#k` of a declared type is a name;
/// `members` gathers those names, which the caller must keep apart with `distinct`.
logic::Term has_value(logic::Term term, const logic::Value& value, logic::Terms& members);
logic::Terms distinct(const logic::Terms& members);

using logic::simpler_values;

/// The declared types that occur in a type, itself included.
std::vector<logic::Type> declared_types_in(logic::Type type);
/// The value if the domain's own predicate does not rule it out; else one like it that will do, if
/// one is found. The state has the names that the predicate mentions, as far as they are known.
std::optional<logic::Value> nearest_member(const logic::Value& value, const logic::Domain& domain,
                                           const logic::Valuation& state);

/// These two take a domain whose array lengths are numerals. They throw `logic::LimitExceeded` when
/// its values are too large to hold. Of a subset type, no value may be found.
std::size_t elements_of(const logic::Domain& domain);
std::vector<logic::Value> a_few_values(const logic::Domain& domain);

/// Draws the same numbers from a seed on every platform, which the standard distributions do not.
class Dice {
public:
    explicit Dice(std::uint64_t seed) : engine_(seed) {}

    std::size_t below(std::size_t bound) { return engine_() % bound; }
    std::int64_t between(std::int64_t least, std::int64_t most) {
        return least + static_cast<std::int64_t>(below(static_cast<std::size_t>(most - least) + 1));
    }
    bool one_in(std::size_t odds) { return below(odds) == 0; }
    template <class Item> const Item& among(const std::vector<Item>& items) {
        return items[below(items.size())];
    }

private:
    std::mt19937_64 engine_;
};

} // namespace uriel::engine::semantics
