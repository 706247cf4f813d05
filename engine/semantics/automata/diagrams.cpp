#include "engine/semantics/automata/diagrams.hpp"

#include <algorithm>
#include <iterator>

namespace uriel::engine::semantics {

std::size_t Diagrams::KeyHash::operator()(const Key& key) const noexcept {
    constexpr std::size_t odd = 0x9E3779B97F4A7C15ULL;
    return (key[0] * odd + key[1]) * odd + key[2];
}

Diagrams::Diagrams(std::size_t capacity) : capacity_(capacity) {
    always({});
    always({end});
}

void Diagrams::spend(std::size_t work) {
    if (work > capacity_) {
        throw AutomatonTooLarge();
    }
    capacity_ -= work;
}

Diagram Diagrams::always(const Moves& sorted) {
    const auto [entry, is_new] = known_leaves_.emplace(sorted, static_cast<Diagram>(nodes_.size()));
    if (is_new) {
        spend(1 + sorted.size() / 8);
        const bool ends = !sorted.empty() && sorted.front() == end;
        nodes_.push_back({no_test, static_cast<Diagram>(leaves_.size()), 0, ends});
        leaves_.push_back(&entry->first);
    }
    return entry->second;
}

Diagram Diagrams::guard(std::uint32_t test) {
    return decision(test, stuck, ended);
}

Diagram Diagrams::complement(Diagram guard) {
    return apply(Operation::Complement, guard, stuck);
}

Diagram Diagrams::either(Diagram a, Diagram b) {
    return apply(Operation::Either, a, b);
}

Diagram Diagrams::then(Diagram first, Diagram next) {
    return apply(Operation::Then, first, next);
}

Diagram Diagrams::given(Diagram diagram, std::uint32_t test, bool value) const {
    const Node& node = nodes_[diagram];
    if (node.test != test) {
        return diagram;
    }
    return value ? node.high : node.low;
}

Diagram Diagrams::decision(std::uint32_t test, Diagram low, Diagram high) {
    if (low == high) {
        return low;
    }
    const auto [entry, is_new] =
        known_decisions_.try_emplace({test, low, high}, static_cast<Diagram>(nodes_.size()));
    if (is_new) {
        nodes_.push_back({test, low, high, may_end(low) || may_end(high)});
    }
    return entry->second;
}

Diagram Diagrams::apply(Operation operation, Diagram a, Diagram b) {
    if (operation == Operation::Either && (a == b || a == stuck || b == stuck)) {
        return std::max(a, b);
    }
    if (operation == Operation::Then && (a == ended || b == ended || !may_end(a))) {
        return a == ended ? b : a;
    }
    if (operation == Operation::Complement && test(a) == no_test) {
        return a == ended ? stuck : ended;
    }
    const Key key{static_cast<std::uint32_t>(operation), a, b};
    if (const auto found = results_.find(key); found != results_.end()) {
        return found->second;
    }
    spend(1);
    const Diagram result = expand(operation, a, b);
    results_.emplace(key, result);
    return result;
}

Diagram Diagrams::expand(Operation operation, Diagram a, Diagram b) {
    const std::uint32_t first = std::min(test(a), test(b));
    if (first != no_test) {
        const Diagram low = apply(operation, given(a, first, false), given(b, first, false));
        const Diagram high = apply(operation, given(a, first, true), given(b, first, true));
        return decision(first, low, high);
    }
    // `end` sorts first, and `then` comes here only when `a` holds it.
    const auto kept = moves(a).begin() + (operation == Operation::Then ? 1 : 0);
    Moves joined;
    std::set_union(kept, moves(a).end(), moves(b).begin(), moves(b).end(),
                   std::back_inserter(joined));
    return always(joined);
}

} // namespace uriel::engine::semantics
