// A search for counterexamples that leaves open whatever evaluation does not look at, as Lazy
// SmallCheck does. One failure then rules out all the values that start alike.
#include "obligations/strategy/inductive/testing.hpp"

#include <algorithm>

namespace uriel::obligations::inductive {

Refs Tester::fillings(Ref hole, int depth) {
    constexpr int widest = 6;
    const Type type = hole->type();
    if (type.is(logic::TypeKind::Bool)) {
        return {store_->truth(false), store_->truth(true)};
    }
    Refs found;
    for (int each = 0; type.is(logic::TypeKind::Int) && each <= std::min(depth, widest); ++each) {
        found.push_back(store_->numeral(each < 3        ? each
                                        : each % 2 == 0 ? each / 2 + 1
                                                        : -each / 2));
    }
    for (std::size_t each = 0; type.is(logic::TypeKind::Declared) && each < 3; ++each) {
        found.push_back(store_->element(type, each));
    }
    for (Ref above = hole; above->head->meaning != nullptr; above = above->head->meaning->at(0)) {
        const Head& selector = *above->head->meaning->head;
        depth -= selector.constructor->is_recursive_field[selector.position] ? 1 : 0;
    }
    for (const bool recurses : {false, true}) {
        for (Head* made : store_->shape(type).constructors) {
            if (std::ranges::contains(made->is_recursive_field, true) == recurses &&
                (!recurses || depth > 0)) {
                found.push_back(store_->pattern(made, hole));
            }
        }
    }
    return found;
}

bool Tester::refine(const Clause& clause, Bindings& values, int depth) {
    constexpr std::uint64_t fuel = 400'000;
    Ref hole = nullptr;
    for (const auto [atom, holds] : clause.literals) {
        const Ref truth = value(atom, values, fuel);
        if (truth == nullptr || truth == store_->truth(!holds)) {
            return false;
        }
        hole = hole != nullptr ? hole : hole_in(truth);
    }
    if (hole == nullptr) { // any values will do for the rest
        Refs holes;
        for (const auto& [variable, partial] : values.pairs()) {
            add_variables(partial, holes);
        }
        if (holes.empty()) {
            return true;
        }
        hole = holes[0];
    }
    for (const Ref filling : fillings(hole, depth)) {
        Bindings one;
        one.add(hole, filling);
        Bindings finer;
        for (const auto& [variable, partial] : values.pairs()) {
            finer.add(variable, store_->substitute(partial, one));
        }
        if (refine(clause, finer, depth)) {
            values = std::move(finer);
            return true;
        }
    }
    return false;
}

std::optional<Bindings> Tester::narrow(const Clause& clause, std::uint64_t work) {
    Bindings values;
    for (const Ref variable : clause.variables) {
        values.add(variable, variable);
    }
    // A long list may be needed, and be found at once, where the short ones are too many to try.
    for (const int depth : {1, 2, 3, 200, 4, 5, 6, 8, 12}) {
        if (store_->within(depth == 3 || depth == 200 ? work / 4 : work / 10,
                           [&] { return refine(clause, values, depth); })) {
            return values;
        }
    }
    return std::nullopt;
}

} // namespace uriel::obligations::inductive
