#include "obligations/canonical/outline.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

bool calls_many(Term formula) {
    constexpr std::size_t many = 16;
    std::vector<const Function*> reached;
    const auto note = [&](Term part) {
        if (part.is(Op::Apply) && reached.size() <= many &&
            std::ranges::count(reached, &part.function()) == 0) {
            reached.push_back(&part.function());
        }
        return part.contains(Op::Apply);
    };
    logic::visit(formula, note);
    for (std::size_t next = 0; next < reached.size() && reached.size() <= many; ++next) {
        logic::visit(reached[next]->body, note);
    }
    return reached.size() > many;
}

} // namespace

std::optional<Outline> outline_of(const Obligation& obligation, Slicer& slicer) {
    if (!obligation.formula.contains(Op::Apply) || !calls_many(obligation.formula)) {
        return std::nullopt;
    }
    Outline outline{obligation};
    const Term claim = implies(conjunction(obligation.context), obligation.formula);
    if (claim.contains(Op::Symbol)) {
        return std::nullopt;
    }
    Terms typings;
    logic::visit(claim, [&](Term part) {
        const bool is_call = part.is(Op::Apply) && part.loose() == 0;
        if (const FactPtr definition =
                is_call ? slicer.definition_of(part.function(), obligation) : nullptr) {
            typings.push_back(implies(part.function().accepts(part.children()),
                                      part.function().yields(part, part.children())));
            if (std::ranges::count(outline.definitions, definition) == 0) {
                outline.definitions.push_back(definition);
            }
        }
        return part.contains(Op::Apply);
    });
    // The names have a space, which no user's symbol has.
    std::unordered_map<const Function*, std::size_t> numbers;
    outline.obligation.context.clear();
    outline.obligation.induction.reset();
    outline.obligation.formula = rewrite(implies(conjunction(typings), claim), [&](Term part) {
        if (!part.is(Op::Apply)) {
            return part;
        }
        const std::size_t number =
            numbers.try_emplace(&part.function(), numbers.size()).first->second;
        return symbol("function " + std::to_string(number), part.children(), part.type());
    });
    return outline;
}

} // namespace uriel::obligations
