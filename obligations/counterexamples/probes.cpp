#include "obligations/counterexamples/probes.hpp"

#include "logic/values/drawer.hpp"
#include "obligations/counterexamples/roots.hpp"

#include <algorithm>
#include <map>

namespace uriel::obligations {

using namespace logic;

Probes::Probes(Terms names, int leading, const Terms& reads, kernel::Branch& branch)
    : names_(std::move(names)), leading_(leading) {
    constexpr std::size_t most_reads = 60;
    Terms indices;
    for (int index = 0; index < leading; ++index) {
        indices.push_back(numeral(index));
    }
    const std::size_t most = indices.size() + most_reads;
    for (const Term read : reads) {
        if (indices.size() < most && !std::ranges::contains(indices, read[1])) {
            indices.push_back(read[1]);
        }
    }
    for (const Term name : names_) {
        ask_for(name, indices, branch);
    }
}

void Probes::ask_for(Term term, const Terms& indices, kernel::Branch& branch) {
    constexpr int widest_table = 8;
    if (term.type().is_scalar() && places_.try_emplace(term, terms_.size()).second) {
        terms_.push_back(branch.lifted(branch.normalise(term), Arithmetic::Native));
    }
    if (!term.type().is(TypeKind::Array) || (term.is(Op::Select) && term[0].is(Op::Select))) {
        return;
    }
    Terms own = indices;
    if (term.type().element().is(TypeKind::Array)) {
        own.resize(static_cast<std::size_t>(std::min(leading_, widest_table)));
    }
    ask_for(length(term), {}, branch);
    for (const Term index : own) {
        ask_for(index, {}, branch);
        ask_for(element_at(term, index), own, branch);
    }
    indices_.emplace(term, std::move(own));
}

/// Each element fills the array from its index on, which keeps a sorted array sorted.
std::optional<Value> Probes::value_of(Term term, const smt::Answer& answer) const {
    if (const auto place = places_.find(term); place != places_.end()) {
        return answer.values.at(place->second);
    }
    const auto size = indices_.contains(term) ? value_of(length(term), answer) : std::nullopt;
    if (!size || size->number() > static_cast<std::int64_t>(longest_drawn_array)) {
        return std::nullopt;
    }
    std::map<Number, Value> known;
    for (const Term index : indices_.at(term)) {
        const std::optional<Value> place = value_of(index, answer);
        if (const auto item = value_of(element_at(term, index), answer); item && place) {
            known.emplace(place->number(), *item);
        }
    }
    if (known.empty()) {
        return std::nullopt;
    }
    std::vector<Value> items;
    for (Number index = 0; index < size->number(); index = index + 1) {
        const auto after = known.upper_bound(index);
        items.push_back((after == known.begin() ? after : std::prev(after))->second);
    }
    return Value::array(std::move(items));
}

Counterexample Probes::read(const smt::Answer& answer) const {
    Counterexample model;
    for (const std::optional<Value>& value : answer.values) {
        if (value && value->kind() == ValueKind::Element) {
            model.universe = std::max(model.universe, *value->number().to_int64() + 1);
        }
    }
    for (const Term name : names_) {
        if (std::optional<Value> value = value_of(name, answer)) {
            model.values.emplace(name, std::move(*value));
        } else if (const auto root = name.type() == Type::real()
                                         ? root_in(answer.transcript, places_.at(name), name)
                                         : std::nullopt) {
            model.roots.push_back(*root);
        }
    }
    return model;
}

} // namespace uriel::obligations
