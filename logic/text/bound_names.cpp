#include "logic/text/bound_names.hpp"

#include "logic/data/operators.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::logic {

BoundNames::BoundNames(Term term) {
    logic::visit(term, [&](Term part) {
        if (part.is_name() || part.is(Op::Symbol)) {
            taken_.insert(part.name());
            taken_.insert(part.name() + "0");
        } else if (is(part, DataOp::Construct)) {
            taken_.insert(part.name());
        } else if (part.is(Op::Apply)) {
            taken_.insert(part.function().name);
        }
        return true;
    });
}

std::string BoundNames::name_for(const Binding& binding, std::span<const std::string> outer) const {
    const std::string stem = binding.name.empty() ? "v" : binding.name;
    std::string name = stem;
    const auto clashes = [&](const std::string& other) {
        return other == name || other + "0" == name || other == name + "0";
    };
    for (int suffix = 1; taken_.contains(name) || taken_.contains(name + "0") ||
                         std::ranges::any_of(outer, clashes);
         ++suffix) {
        name = stem + std::to_string(suffix);
    }
    return name;
}

} // namespace uriel::logic
